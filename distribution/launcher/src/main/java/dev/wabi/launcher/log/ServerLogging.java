package dev.wabi.launcher.log;

import java.util.function.Function;
import java.util.logging.Handler;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * What an app's loggers start from.
 *
 * @param jvmProperties the JVM's logging configuration
 * @param notices where to say what is wrong with an app's configuration
 */
record ServerLogging(Handler log, LogLevels levels, Function<String, @Nullable String> jvmProperties, Logger notices) {

    /** A root logger that writes to the server's log, and through which the server's own root cannot be reached. */
    Logger newRoot() {
        Logger root = new Logger("", null) {};
        root.setLevel(levels.general());
        root.addHandler(new ForwardingHandler(log));
        return root;
    }
}
