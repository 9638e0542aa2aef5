package dev.wabi.launcher.log;

import java.util.logging.LogManager;

/**
 * Keeps Wabi's handlers in place. The JDK removes them when the process begins to exit, which would lose the log of the
 * stop, and whenever an app loads a logging configuration.
 */
public final class SteadyLogManager extends LogManager {
    /** The JDK calls this by reflection. */
    public SteadyLogManager() {}

    @Override
    public void reset() {
        // Nothing is buffered, so nothing needs closing.
    }
}
