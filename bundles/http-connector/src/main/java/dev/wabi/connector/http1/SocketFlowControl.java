package dev.wabi.connector.http1;

import dev.wabi.connector.exchange.FlowControl;
import io.netty.channel.Channel;

/** Stops reading the socket, so that TCP holds the client back. */
final class SocketFlowControl implements FlowControl {
    private static final int WINDOW_BYTES = 128 * 1024;
    /** A request that is queued or held should cost little memory. */
    private static final int UNOPENED_WINDOW_BYTES = 8 * 1024;

    private final Channel socket;
    private volatile boolean paused;

    SocketFlowControl(Channel socket) {
        this.socket = socket;
    }

    @Override
    public void arrived(int buffered, boolean opened, boolean last) {
        boolean pause = !last && (paused || buffered > (opened ? WINDOW_BYTES : UNOPENED_WINDOW_BYTES));
        if (pause || paused) {
            paused = pause;
            socket.config().setAutoRead(!pause);
        }
    }

    /** The socket is switched on its own loop only, where nothing can race with it. */
    @Override
    public void freed(int bytes, int buffered) {
        if (paused && buffered <= WINDOW_BYTES / 2 && socket.isActive()) {
            paused = false;
            socket.eventLoop().execute(() -> {
                if (!paused) {
                    socket.config().setAutoRead(true);
                }
            });
        }
    }
}
