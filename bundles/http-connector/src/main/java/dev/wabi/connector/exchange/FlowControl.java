package dev.wabi.connector.exchange;

/** Holds a client back while its body is not being read. Both methods are called under the body's lock. */
public interface FlowControl {
    /**
     * On the event loop, after each slice.
     *
     * @param wanted how many bytes are worth buffering for this body
     */
    void arrived(int buffered, int wanted, boolean last);

    /** On any thread: bytes have been read or dropped. */
    void freed(int bytes, int buffered);
}
