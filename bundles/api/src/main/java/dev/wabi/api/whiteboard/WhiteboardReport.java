package dev.wabi.api.whiteboard;

import dev.wabi.api.runtime.AppPart;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/** A service that tells {@code web:plugins} and {@code web:explain} how the whiteboard's services stand. */
@ConsumerType
public interface WhiteboardReport {
    /** The state of a service that is in use. */
    String RUNNING = "running";

    List<Entry> entries();

    /**
     * One service in one context. One that is shadowed on some of its patterns has a second entry for those.
     *
     * @param contextPath null if it is in no context
     */
    record Entry(@Nullable String contextPath, AppPart part) {}
}
