package dev.wabi.launcher.jvm;

import java.lang.reflect.Method;

/** The one thing that the process does after all shutdown hooks have ended. */
public final class LastStep {
    /** The JDK's own steps, such as running the hooks and File.deleteOnExit, have the first slots. */
    private static final int LAST_SLOT = 9;

    private LastStep() {}

    /** Call it once, from a shutdown hook. On a JVM without these slots, the step runs at once. */
    public static void set(Runnable step) {
        try {
            Method add = Class.forName("java.lang.Shutdown")
                    .getDeclaredMethod("add", int.class, boolean.class, Runnable.class);
            add.setAccessible(true);
            add.invoke(null, LAST_SLOT, true, step);
        } catch (ReflectiveOperationException | RuntimeException otherJvm) {
            step.run();
        }
    }
}
