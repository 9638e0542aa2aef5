package dev.wabi.api.session;

import java.util.function.Predicate;
import org.osgi.annotation.versioning.ProviderType;

/** The service that keeps sessions. Those of one context path outlive the version of the app that made them. */
@ProviderType
public interface Sessions {
    /** Called while an app starts. Until {@link SessionManager#takeOver}, the manager touches no session. */
    SessionManager open(SessionHost app);

    /** The timeout of an app that sets none. */
    int defaultTimeoutMinutes();

    /** Deletes what is saved for a path that no app serves any more. */
    void discard(String contextPath);

    /**
     * Ends each session whose {@linkplain WebSession#note note} passes the test: those of all apps, running or not, in
     * memory, on disk and in the store. Listeners hear of those that a running app has.
     */
    EndedSessions endWhere(String note, Predicate<byte[]> test);
}
