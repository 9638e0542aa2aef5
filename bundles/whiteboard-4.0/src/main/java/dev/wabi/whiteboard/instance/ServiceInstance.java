package dev.wabi.whiteboard.instance;

import dev.wabi.api.whiteboard.WhiteboardFilter;
import dev.wabi.api.whiteboard.WhiteboardServlet;
import dev.wabi.whiteboard.context.ActiveContext;
import javax.servlet.Filter;
import org.jspecify.annotations.Nullable;

/** A service that has started in one context. */
public sealed interface ServiceInstance {
    /** Destroys the object and gives it back to the registry. It logs what that throws. */
    Runnable release();

    record OfContext(ActiveContext context, Runnable release) implements ServiceInstance {}

    record OfPreprocessor(Filter filter, Runnable release) implements ServiceInstance {}

    record OfListener(Runnable release) implements ServiceInstance {}

    record OfFilter(WhiteboardFilter filter, Runnable release) implements ServiceInstance {}

    /**
     * A servlet or a resource.
     *
     * @param servlet without patterns and errors, since those depend on its rivals
     */
    record OfHandler(WhiteboardServlet servlet, @Nullable String info, HandlerRequests requests, Runnable release)
            implements ServiceInstance {}
}
