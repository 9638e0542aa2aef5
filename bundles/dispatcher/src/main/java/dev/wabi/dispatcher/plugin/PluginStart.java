package dev.wabi.dispatcher.plugin;

import dev.wabi.api.background.BackgroundLoop;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One plugin's joining of one version of an app, on a thread of its own: its init may block for ever. */
final class PluginStart {
    private final Thread thread;
    private volatile boolean late;

    PluginStart(PluginService plugin, ClassLoader appLoader, Runnable join) {
        String name = "wabi-plugin " + plugin.name();
        thread = new Thread(null, () -> BackgroundLoop.attempt(name, join::run), name, 0, false);
        thread.setDaemon(true);
        thread.setContextClassLoader(appLoader);
    }

    void begin() {
        thread.start();
    }

    /** Returns whether it has ended. One that has not counts as late from then on. */
    boolean await(long deadlineNanos) {
        try {
            TimeUnit.NANOSECONDS.timedJoin(thread, deadlineNanos - System.nanoTime());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
        late = thread.isAlive();
        return !late;
    }

    boolean isLate() {
        return late;
    }

    void interrupt() {
        thread.interrupt();
    }

    /** Names the innermost call that is neither the JDK's nor Wabi's. */
    String describe() {
        return "its init has not returned"
                + Stream.of(thread.getStackTrace())
                        .filter(frame -> frame.getModuleName() == null)
                        .findFirst()
                        .filter(frame -> !frame.getClassName().startsWith(PluginStart.class.getPackageName()))
                        .map(frame -> "; it is in " + frame.getClassName() + "." + frame.getMethodName())
                        .orElse("");
    }
}
