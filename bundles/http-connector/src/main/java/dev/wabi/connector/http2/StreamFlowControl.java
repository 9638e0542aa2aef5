package dev.wabi.connector.http2;

import dev.wabi.connector.exchange.FlowControl;
import io.netty.channel.Channel;
import io.netty.handler.codec.http2.DefaultHttp2WindowUpdateFrame;
import io.netty.handler.codec.http2.Http2CodecUtil;
import io.netty.handler.codec.http2.Http2StreamChannelOption;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Returns window to the client only for bytes that have been read. Pausing the stream would not do: Netty would then
 * queue its frames, and the window bounds their bytes but not their number.
 */
final class StreamFlowControl implements FlowControl {
    private static final int BATCH_BYTES = Http2CodecUtil.DEFAULT_WINDOW_SIZE / 4;

    private final Channel stream;
    private final AtomicInteger owed = new AtomicInteger();

    StreamFlowControl(Channel stream) {
        this.stream = stream;
        stream.config().setOption(Http2StreamChannelOption.AUTO_STREAM_FLOW_CONTROL, false);
    }

    @Override
    public void arrived(int buffered, int wanted, boolean last) {
        // The window has held the client back already.
    }

    @Override
    public void freed(int bytes, int buffered) {
        credit(bytes);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It fails only on a stream that has closed and needs no window.
    void credit(int bytes) {
        int due = owed.addAndGet(bytes) < BATCH_BYTES ? 0 : owed.getAndSet(0);
        if (due > 0 && stream.isActive()) {
            stream.writeAndFlush(new DefaultHttp2WindowUpdateFrame(due));
        }
    }
}
