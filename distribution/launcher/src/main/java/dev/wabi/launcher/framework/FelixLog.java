package dev.wabi.launcher.framework;

import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleException;

/** Felix's own messages. */
final class FelixLog extends org.apache.felix.framework.Logger {
    @Override
    protected void doLog(int level, String message, @Nullable Throwable cause) {
        // The message holds all there is to say about a bundle that does not resolve.
        boolean unresolved =
                cause instanceof BundleException failure && failure.getType() == BundleException.RESOLVE_ERROR;
        Logger.getLogger("org.apache.felix")
                .log(level == LOG_ERROR ? Level.SEVERE : Level.WARNING, message, unresolved ? null : cause);
    }
}
