package dev.wabi.connector.http2;

import dev.wabi.connector.exchange.ChannelExchange;
import dev.wabi.connector.exchange.ConnectionFailures;
import dev.wabi.connector.exchange.ConnectorContext;
import dev.wabi.connector.exchange.DeadlineHandler;
import dev.wabi.connector.exchange.RequestBody;
import dev.wabi.connector.exchange.Sockets;
import dev.wabi.connector.request.Peer;
import dev.wabi.connector.request.Refusal;
import dev.wabi.connector.request.RequestHead;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2DataFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2HeadersFrame;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.util.ReferenceCountUtil;
import org.jspecify.annotations.Nullable;

/** Runs the one request of a stream, on the event loop of its connection. */
final class Http2StreamHandler extends ChannelInboundHandlerAdapter implements DeadlineHandler {
    private final Http2StreamChannel stream;
    private final ConnectorContext context;
    private final Peer peer;
    private final StreamFlowControl flowControl;
    private @Nullable ChannelExchange exchange;
    private @Nullable RequestBody body;
    private volatile boolean requestEnded;
    private boolean answered;
    private boolean reset;
    private long answeredAt;

    Http2StreamHandler(Http2StreamChannel stream, ConnectorContext context, Peer peer) {
        this.stream = stream;
        this.context = context;
        this.peer = peer;
        this.flowControl = new StreamFlowControl(stream);
    }

    int id() {
        return stream.stream().id();
    }

    void restartWriteTimeout(long now) {
        if (exchange != null) {
            exchange.restartWriteTimeout(now);
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object frame) {
        if (reset) {
            ReferenceCountUtil.release(frame);
        } else if (frame instanceof Http2DataFrame data) {
            int padding = data.initialFlowControlledBytes() - data.content().readableBytes();
            flowControl.credit(padding);
            receive(data.content(), data.isEndStream());
        } else if (!(frame instanceof Http2HeadersFrame headers)) {
            ReferenceCountUtil.release(frame);
        } else if (exchange == null) {
            begin(headers);
        } else if (headers.isEndStream()) {
            receiveTrailers(headers.headers());
        } else {
            reset(Http2Error.PROTOCOL_ERROR);
        }
    }

    private void begin(Http2HeadersFrame frame) {
        requestEnded = frame.isEndStream();
        Http2Headers fields = frame.headers();
        Refusal tooLarge = Http2HeadParser.checkSize(fields, context.limits());
        HttpHeaders headers = tooLarge == null ? Http2HeadParser.plainHeaders(fields) : EmptyHttpHeaders.INSTANCE;
        if (headers == null || !Http2HeadParser.hasValidPseudoHeaders(fields)) {
            reset(Http2Error.PROTOCOL_ERROR);
            return;
        }
        if (tooLarge != null) {
            refuse(fields, headers, tooLarge);
            return;
        }
        RequestHead head;
        try {
            head = Http2HeadParser.checked(fields, headers, peer, context.limits());
        } catch (Refusal refusal) {
            refuse(fields, headers, refusal);
            return;
        }

        body = requestEnded ? null : new RequestBody(head, context, flowControl);
        open(head).dispatch();
    }

    private void refuse(Http2Headers fields, HttpHeaders headers, Refusal refusal) {
        open(Http2HeadParser.refused(fields, headers, peer, context.limits())).refuse(refusal);
    }

    private ChannelExchange open(RequestHead head) {
        exchange = new ChannelExchange(stream, context, head, body, new Http2Framing(this, stream.alloc()));
        return exchange;
    }

    private void receive(ByteBuf slice, boolean last) {
        requestEnded = last;
        if (body == null) {
            slice.release();
        } else {
            body.add(slice, last);
            body.announce();
        }
        stopNeedlessUpload();
    }

    private void receiveTrailers(Http2Headers fields) {
        HttpHeaders trailers = Http2HeadParser.checkSize(fields, context.limits()) == null
                ? Http2HeadParser.plainHeaders(fields)
                : null;
        if (trailers == null) {
            reset(Http2Error.PROTOCOL_ERROR);
            return;
        }
        if (body != null) {
            body.setTrailers(trailers);
        }
        receive(Unpooled.EMPTY_BUFFER, true);
    }

    void delivered(boolean whole) {
        answered = true;
        answeredAt = System.nanoTime();
        if (!whole) {
            stream.eventLoop().execute(() -> reset(Http2Error.CANCEL));
        }
    }

    /** On any thread. */
    void finished() {
        if (!requestEnded && stream.isActive()) {
            stream.eventLoop().execute(this::stopNeedlessUpload);
        }
    }

    /** RFC 9113 8.1. A small rest is taken all the same, since some clients treat the reset as a failure. */
    private void stopNeedlessUpload() {
        if (exchange != null && exchange.isFinished() && !requestEnded && (body == null || !body.canBeSkipped())) {
            reset(Http2Error.NO_ERROR);
        }
    }

    /** A close alone sends no reset once the last frame is queued, though that frame may never get to leave. */
    @SuppressWarnings("FutureReturnValueIgnored") // The stream is closed either way.
    private void reset(Http2Error error) {
        if (!reset && stream.isActive()) {
            reset = true;
            stream.writeAndFlush(new DefaultHttp2ResetFrame(error));
        }
        Sockets.close(stream);
    }

    @Override
    public void checkDeadlines(long now) {
        if (exchange == null) {
            // A stream opens with its HEADERS, so an Error has cut the start of this one short.
            reset(Http2Error.INTERNAL_ERROR);
        } else if (!exchange.isFinished()) {
            exchange.checkProgress(now);
        } else if (answered
                && now - answeredAt
                        > (context.draining()
                                ? DRAIN_GRACE_NANOS
                                : context.limits().readNanos())) {
            reset(Http2Error.NO_ERROR);
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        if (exchange != null) {
            exchange.disconnected();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        // After a breach of the protocol, Netty resets the stream with the code that fits.
        if (!(cause instanceof Http2Exception)) {
            ConnectionFailures.report(stream, cause);
            reset(Http2Error.INTERNAL_ERROR);
        }
    }
}
