package dev.wabi.launcher.jvm;

import dev.wabi.api.background.BackgroundLoop;
import java.time.Duration;
import java.util.logging.Logger;

/** Ends the process with status 1, whatever status System.exit was given, and whoever hangs. */
public final class Halt {
    private Halt() {}

    /** Call it from a shutdown hook. The other hooks get to finish, since apps close their databases there. */
    public static void afterHooks() {
        LastStep.set(() -> Runtime.getRuntime().halt(1));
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
