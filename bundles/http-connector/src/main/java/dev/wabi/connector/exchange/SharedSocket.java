package dev.wabi.connector.exchange;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.IoEvent;
import io.netty.channel.IoRegistration;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.nio.channels.SocketChannel;

/**
 * A socket that a worker may write to itself, which spares a response the trip back to the event loop. It is the JDK's
 * socket, since that can be closed safely while another thread writes; a native one could by then be another client's.
 */
public final class SharedSocket extends NioSocketChannel {
    private final HeapReserve heap;

    public SharedSocket(Channel listener, SocketChannel accepted, HeapReserve heap) {
        super(listener, accepted);
        this.heap = heap;
    }

    @Override
    protected AbstractNioUnsafe newUnsafe() {
        return new NioByteUnsafe() {
            @Override
            public void handle(IoRegistration registration, IoEvent event) {
                heap.awaitRoom();
                super.handle(registration, event);
            }
        };
    }

    /**
     * Writes as much as fits without waiting. The caller knows that the event loop has nothing to write.
     *
     * @return true if all is written and the buffer released; otherwise the rest is still in it
     */
    public boolean tryWrite(ByteBuf bytes) {
        try {
            bytes.readBytes(javaChannel(), bytes.readableBytes());
        } catch (IOException broken) {
            // The event loop meets the same fault, and deals with it.
            return false;
        }
        return !bytes.isReadable() && bytes.release();
    }
}
