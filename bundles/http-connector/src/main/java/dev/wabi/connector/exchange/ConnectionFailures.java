package dev.wabi.connector.exchange;

import dev.wabi.api.background.Liveness;
import io.netty.channel.Channel;
import io.netty.handler.codec.DecoderException;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs why a connection failed, and notes the one kind of failure that every later connection would meet too. */
public final class ConnectionFailures {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectionFailures.class);

    private static volatile boolean classIsBroken;

    private ConnectionFailures() {}

    /** A class whose initialiser has failed, as it can for want of heap, stays unusable for as long as it is loaded. */
    public static Liveness.Watch watchForBrokenClasses() {
        return Liveness.watch("http-connector: a class failed to initialise", () -> !classIsBroken);
    }

    /** Never throws. What clients cause is no news to the operator, and must not let them fill the log. */
    public static void report(Channel channel, Throwable cause) {
        try {
            Throwable inner = cause.getCause();
            if (isFailedInitialiser(cause) || (inner != null && isFailedInitialiser(inner))) {
                classIsBroken = true;
            }
            if ((cause instanceof IOException || cause instanceof DecoderException) && !(inner instanceof Error)) {
                LOG.debug("The connection from {} failed: {}", channel.remoteAddress(), cause.toString());
            } else {
                LOG.warn("The connection from {} failed", channel.remoteAddress(), cause);
            }
        } catch (RuntimeException | Error heapIsFull) {
            // The caller must still get to close the connection.
        }
    }

    private static boolean isFailedInitialiser(Throwable failure) {
        return failure instanceof NoClassDefFoundError
                && String.valueOf(failure.getMessage()).startsWith("Could not initialize class");
    }
}
