package dev.wabi.launcher.jvm;

import dev.wabi.api.background.BackgroundLoop;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.logging.Logger;

/** Ends the process with status 1, whatever status System.exit was given, and whoever hangs. */
public final class Halt {
    /** The JDK's own steps, such as running the hooks and File.deleteOnExit, have the first slots. */
    private static final int LAST_SLOT = 9;

    private Halt() {}

    /** Call it from a shutdown hook. The other hooks get to finish, since apps close their databases there. */
    public static void afterHooks() {
        Runnable halt = () -> Runtime.getRuntime().halt(1);
        try {
            Method add = Class.forName("java.lang.Shutdown")
                    .getDeclaredMethod("add", int.class, boolean.class, Runnable.class);
            add.setAccessible(true);
            add.invoke(null, LAST_SLOT, true, halt);
        } catch (ReflectiveOperationException | RuntimeException otherJvm) {
            halt.run();
        }
    }

    /** @param reason what is logged if the process is still there by then */
    public static void after(Duration limit, String reason) {
        BackgroundLoop.every("wabi-halt", limit, () -> {
            try {
                Logger.getLogger("dev.wabi.launcher").severe(reason);
            } finally {
                Runtime.getRuntime().halt(1);
            }
        });
    }
}
