package dev.wabi.connector.exchange;

/** Holds a client back while its body is not being read. Both methods are called under the body's lock. */
public interface FlowControl {
    /**
     * On the event loop, after each slice.
     *
     * @param opened whether the handler has begun to read
     */
    void arrived(int buffered, boolean opened, boolean last);

    /** On any thread: bytes have been read or dropped. */
    void freed(int bytes, int buffered);
}
