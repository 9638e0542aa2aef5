package dev.wabi.dispatcher.context;

import org.jspecify.annotations.Nullable;

/** Follows one request through filters and servlets, to know whether all that it is inside support asynchrony. */
public final class AsyncSupport {
    private @Nullable String obstacle;

    /** The name of the outermost filter or servlet around the present call that does not; null if there is none. */
    public @Nullable String obstacle() {
        return obstacle;
    }

    /** Returns what to pass to {@link #leave}. */
    @Nullable
    String enter(String name, boolean supported) {
        String outer = obstacle;
        if (!supported && outer == null) {
            obstacle = name;
        }
        return outer;
    }

    void leave(@Nullable String outer) {
        obstacle = outer;
    }
}
