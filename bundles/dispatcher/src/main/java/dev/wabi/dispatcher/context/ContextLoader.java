package dev.wabi.dispatcher.context;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one way into and out of the code of an app or a plugin: {@code left = enter(loader)}, finally {@code leave(left)}. */
public final class ContextLoader {
    private ContextLoader() {}

    public static @Nullable ClassLoader enter(@Nullable ClassLoader loader) {
        Thread thread = Thread.currentThread();
        ClassLoader left = thread.getContextClassLoader();
        thread.setContextClassLoader(loader);
        return left;
    }

    public static void leave(@Nullable ClassLoader left) {
        Thread.currentThread().setContextClassLoader(left);
    }

    public static <T> @Nullable T get(ClassLoader loader, Supplier<@Nullable T> work) {
        ClassLoader left = enter(loader);
        try {
            return work.get();
        } finally {
            leave(left);
        }
    }

    public static void run(ClassLoader loader, Runnable work) {
        ClassLoader left = enter(loader);
        try {
            work.run();
        } finally {
            leave(left);
        }
    }
}
