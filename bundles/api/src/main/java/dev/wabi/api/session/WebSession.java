package dev.wabi.api.session;

import javax.servlet.http.HttpSession;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** A session, with what only the container may do to it. */
@ProviderType
public interface WebSession extends HttpSession {
    boolean isValid();

    /** Gives the session a new id; the old one stops working. */
    void changeId();

    /** A note is the container's own: it travels with the session, but is no attribute and fires no event. */
    byte @Nullable [] note(String name);

    /** Sets a note, or removes it with null. */
    void setNote(String name, byte @Nullable [] value);
}
