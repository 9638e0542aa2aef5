package dev.wabi.connector.http1;

import dev.wabi.connector.exchange.FlowControl;
import io.netty.channel.Channel;

/**
 * Stops reading the socket, so that TCP holds the client back. It alone switches the reading, and only on the event
 * loop. Input can still arrive after a stop, since TLS passes on all the records that it has read.
 */
final class SocketFlowControl implements FlowControl {
    private static final int RESUME_BYTES = 64 * 1024;
    /** A quick client's next request often overtakes the worker's last steps. Pausing for that costs system calls. */
    private static final int READ_AHEAD_BYTES = 2048;

    private final Channel socket;
    private volatile boolean bodyIsFull;
    private boolean readAheadIsFull;

    SocketFlowControl(Channel socket) {
        this.socket = socket;
    }

    @Override
    public void arrived(int buffered, int wanted, boolean last) {
        bodyIsFull = !last && (bodyIsFull || buffered > wanted);
        apply();
    }

    @Override
    public void freed(int bytes, int buffered) {
        if (bodyIsFull && buffered <= RESUME_BYTES && socket.isActive()) {
            bodyIsFull = false;
            socket.eventLoop().execute(this::apply);
        }
    }

    /** @param bytes how much of further requests waits for the present one to end */
    void readAhead(int bytes) {
        boolean full = bytes > READ_AHEAD_BYTES;
        if (full != readAheadIsFull) {
            readAheadIsFull = full;
            apply();
        }
    }

    /** For input that is discarded, and so fills nothing. */
    void readFreely() {
        bodyIsFull = false;
        readAheadIsFull = false;
        apply();
    }

    void apply() {
        boolean read = !bodyIsFull && !readAheadIsFull;
        if (read != socket.config().isAutoRead()) {
            socket.config().setAutoRead(read);
        }
    }
}
