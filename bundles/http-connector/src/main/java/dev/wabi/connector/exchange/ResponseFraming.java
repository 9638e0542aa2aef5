package dev.wabi.connector.exchange;

import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import java.util.List;

/**
 * How one response is framed, and what its connection does afterwards. The methods that return a message for the
 * channel run on the worker; a message may be a {@link Pair}.
 */
public interface ResponseFraming {
    /** Two messages that leave together. */
    record Pair(Object first, Object second) {}

    /** {@code 100 Continue}. */
    Object continueResponse();

    /**
     * The head and the first slice of the body.
     *
     * @param length for Content-Length, or -1 to send none
     * @param bodyless whether the method or status rules out a body
     */
    Object start(ResponseHead head, long length, boolean bodyless, BodySlice slice);

    Object more(BodySlice slice);

    /** Ends a body of undeclared length with fields, in place of a last slice. */
    Object trailers(List<Header> fields);

    /** Before {@link #start}: makes both directions plain bytes after the head. Returns what the client sends. */
    RequestBody switchProtocols();

    /** What ends a response as a failure. */
    Object abort();

    /** Whether the head is a {@code ByteBuf} that the bytes of a file can follow as they are. */
    boolean carriesFiles();

    /** Tries to write a response that is one message from the calling thread. If it says yes, it is delivered. */
    default boolean deliverAtOnce(Object message) {
        return false;
    }

    /** The last message has been written, or never will be. On the event loop, unless it was delivered at once. */
    void delivered(boolean whole);

    /** On any thread: the response is delivered and the handler has returned. */
    void finished();
}
