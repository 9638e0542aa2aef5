package dev.wabi.whiteboard.context;

import org.jspecify.annotations.Nullable;

/** A service's code runs with its bundle's class loader as the thread's context class loader. */
public final class ThreadLoader {
    private ThreadLoader() {}

    /** Returns the loader to swap back in afterwards. */
    public static @Nullable ClassLoader swap(@Nullable ClassLoader loader) {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(loader);
        return before;
    }
}
