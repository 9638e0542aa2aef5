package dev.wabi.connector.exchange;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ServerChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.List;

/**
 * A socket that a worker may write to itself, which spares a response the trip back to the event loop. It is the JDK's
 * socket, since that can be closed safely while another thread writes; a native one could by then be another client's.
 */
public final class SharedSocket extends NioSocketChannel {
    private SharedSocket(Channel listener, SocketChannel accepted) {
        super(listener, accepted);
    }

    public static ServerChannel listener() {
        return new NioServerSocketChannel() {
            @Override
            protected int doReadMessages(List<Object> sockets) throws IOException {
                SocketChannel accepted = javaChannel().accept();
                if (accepted == null) {
                    return 0;
                }
                sockets.add(new SharedSocket(this, accepted));
                return 1;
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
