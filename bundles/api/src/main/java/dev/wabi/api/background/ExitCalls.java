package dev.wabi.api.background;

import java.util.List;
import java.util.stream.Stream;

/** Finds the threads that have called System.exit. Such a call never returns, so a stop must not wait for them. */
public final class ExitCalls {
    private static final Thread NEVER_A_HOOK = new Thread(null, null, "wabi-exit-probe", 0, false);

    private ExitCalls() {}

    /** Empty, and cheap, until the JVM has begun to run its shutdown hooks. Virtual threads are not seen. */
    public static List<Thread> callers() {
        return isExiting()
                ? Thread.getAllStackTraces().keySet().stream()
                        .filter(ExitCalls::isCaller)
                        .toList()
                : List.of();
    }

    public static boolean isCaller(Thread thread) {
        return isExiting()
                && Stream.of(thread.getStackTrace())
                        .anyMatch(frame -> frame.getClassName().equals("java.lang.Runtime")
                                && frame.getMethodName().equals("exit"));
    }

    public static boolean isExiting() {
        try {
            Runtime.getRuntime().removeShutdownHook(NEVER_A_HOOK);
            return false;
        } catch (IllegalStateException hooksRun) {
            return true;
        }
    }
}
