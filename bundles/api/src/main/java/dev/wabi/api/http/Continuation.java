package dev.wabi.api.http;

import java.io.IOException;
import java.io.OutputStream;
import org.osgi.annotation.versioning.ConsumerType;
import org.osgi.annotation.versioning.ProviderType;

/**
 * An exchange that stays open after its handler has returned. Any thread may then use the exchange, but only one at a
 * time for the body and one for the response. The methods here are safe on every thread. What they call back may run on
 * a thread that serves many connections, so it must not block.
 */
@ProviderType
public interface Continuation {
    /** Hears, once each, of what ends an exchange from outside. */
    @ConsumerType
    interface Listener {
        /** The client has gone, or has stopped reading. Over HTTP/1 that may show only when something is written. */
        void failed(ClientException cause);

        /** The connector is stopping and has waited long enough. The exchange has a few seconds left to end in. */
        void expired();
    }

    /** Runs a task on a worker. It is never refused, and must not throw. */
    void execute(Runnable task);

    /** Calls back after a delay, unless the result is run first. */
    Runnable schedule(Runnable callback, long nanos);

    /**
     * Whether a read of the body would return at once. If not, the callback runs once when that may have changed.
     *
     * @throws ClientException if the body has broken off or stalled
     */
    boolean isReadable(Runnable callback) throws ClientException;

    /**
     * Whether little enough is unsent to write more. If not, the callback runs once when that may have changed.
     *
     * @throws ClientException if the response cannot be delivered
     */
    boolean isWritable(Runnable callback) throws ClientException;

    /** Whether writes wait while the client lags, as they do at first. Switching it off lets a waiting write return. */
    void setBlockingWrites(boolean blocking);

    /**
     * Answers with a head of status 101, and hands the connection over to another protocol. {@link Exchange#body} then
     * gives what the client sends, without limits. Closing the result closes the connection. Not for HTTP/2.
     */
    OutputStream switchProtocols(ResponseHead head) throws IOException;

    /** Means what the handler's return otherwise does: a response that is not complete by now is aborted. */
    void end();
}
