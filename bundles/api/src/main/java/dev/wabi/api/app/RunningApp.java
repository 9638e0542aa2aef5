package dev.wabi.api.app;

import dev.wabi.api.runtime.AppDetails;
import dev.wabi.api.session.IdleSessions;
import dev.wabi.api.session.SessionFate;
import java.time.Duration;
import java.util.Map;
import javax.servlet.ServletContext;
import org.osgi.annotation.versioning.ProviderType;

/** One started version of an app. */
@ProviderType
public interface RunningApp {
    AppDefinition definition();

    ServletContext servletContext();

    /** By name, why load-on-startup servlets failed. The app runs without them (SRV.2.3.2.1). */
    Map<String, String> failedServlets();

    AppDetails details();

    IdleSessions idleSessions();

    /** Ends the sessions that have been idle for at least this long, and returns how many. */
    int expireSessions(Duration idle);

    /**
     * Sends the app a GET on the calling thread, whether or not it is routed, and returns the status.
     *
     * @param target a path inside the app, with an optional query
     * @throws IllegalArgumentException if the path is one that a client would be refused
     */
    int probe(String target);

    /** Does the same with a request that an earlier version at this path got from a client. */
    int replay(RecordedGet request);

    /** Sets the one observer of this version's answers. */
    void observe(AnswerObserver observer);

    /**
     * Waits until no request is in flight, and from then on admits none. Call it after the {@link Router} has been told
     * what to do with the path instead. Asynchronous requests that are left at the limit are timed out, and the
     * requests that came in beside them get the limit once more.
     *
     * @return false if requests still run at the end of {@code limit}
     */
    boolean drain(Duration limit) throws InterruptedException;

    /** Undoes the start, in reverse. A step that fails is logged and does not stop the others. */
    void stop(SessionFate sessions);

    /**
     * Like {@link #stop(SessionFate)}, but returns whatever the app does. Its clean-up code runs on other threads; a
     * step that outlasts {@code appLimit}, or calls System.exit, is logged with its place and left behind. The steps
     * after a late one share the limit once more, and past that have up to a second each. Closing the sessions is not on
     * this clock.
     *
     * @return whether all of the app's code finished
     */
    boolean stop(SessionFate sessions, Duration appLimit);
}
