package dev.wabi.connector.http2;

import dev.wabi.connector.config.Limits;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http2.DefaultHttp2Connection;
import io.netty.handler.codec.http2.DefaultHttp2RemoteFlowController;
import io.netty.handler.codec.http2.Http2CodecUtil;
import io.netty.handler.codec.http2.Http2ConnectionDecoder;
import io.netty.handler.codec.http2.Http2ConnectionEncoder;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2ResetFrame;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2Stream;
import java.util.LinkedHashSet;
import java.util.Set;

/** Netty's codec, changed so that the fault of one stream stays with that stream. */
final class ServerCodec extends Http2FrameCodec {
    /** A head has to be decoded to be refused, or the next is unreadable (RFC 9113 4.3). It may be this much too large. */
    private static final int DECODED_EXCESS_BYTES = 256 * 1024;
    /** In a row, on one connection. Netty's default of two is met by a client that flushes an empty buffer. */
    private static final int MAX_EMPTY_DATA_FRAMES = 100;

    private final ResetTracking connection;
    private final RoundRobinDistributor distributor;

    private ServerCodec(
            Http2ConnectionEncoder encoder, Http2ConnectionDecoder decoder, Http2Settings settings, Builder builder) {
        super(encoder, decoder, settings, false, true);
        this.connection = builder.tracking;
        this.distributor = builder.distributor;
    }

    /** Adds a codec to the pipeline of an open socket, which sends the server's settings. */
    static ServerCodec install(ChannelPipeline pipeline, Limits limits) {
        long headBytes = Http2HeadParser.maxHeadBytes(limits);
        Http2Settings settings = new Http2Settings()
                .maxConcurrentStreams(limits.streams())
                .maxHeaderListSize(Math.min(headBytes + DECODED_EXCESS_BYTES, Integer.MAX_VALUE));
        ServerCodec codec = (ServerCodec) new Builder()
                .initialSettings(settings)
                .decoderEnforceMaxRstFramesPerWindow(limits.resetsPerMinute(), 60)
                .encoderEnforceMaxRstFramesPerWindow(limits.resetsPerMinute(), 60)
                .decoderEnforceMaxConsecutiveEmptyDataFrames(MAX_EMPTY_DATA_FRAMES)
                .build();
        // The client is told the real limit. The decoder would adopt that from these settings once they are
        // acknowledged.
        settings.maxHeaderListSize(Math.min(headBytes, Integer.MAX_VALUE));
        pipeline.addLast(codec);
        settings.remove(Http2CodecUtil.SETTINGS_MAX_HEADER_LIST_SIZE);
        return codec;
    }

    /** How much DATA all streams together have sent. */
    long dataBytesSent() {
        return distributor.distributedBytes();
    }

    /** Whether the client is ready for more of a stream, which then waits only for its turn on the connection. */
    boolean hasSendWindow(int streamId) {
        Http2Stream stream = connection.stream(streamId);
        return stream != null && connection.remote().flowController().windowSize(stream) > 0;
    }

    @Override
    public ChannelFuture resetStream(ChannelHandlerContext ctx, int streamId, long errorCode, ChannelPromise promise) {
        connection.noteReset(streamId);
        return super.resetStream(ctx, streamId, errorCode, promise);
    }

    /** RFC 9113 5.1: frames that crossed a reset are ignored. Netty would answer each with a reset of its own. */
    @Override
    public void onError(ChannelHandlerContext ctx, boolean outbound, Throwable cause) {
        if (outbound
                || !(cause instanceof Http2Exception.StreamException fault)
                || !connection.wasReset(fault.streamId())) {
            super.onError(ctx, outbound, cause);
        }
    }

    /** The reset for an app that failed goes past the encoder, which would count it against the client. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It is the promise.
    public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
        if (message instanceof Http2ResetFrame reset && reset.errorCode() == Http2Error.INTERNAL_ERROR.code()) {
            resetStream(ctx, reset.stream().id(), reset.errorCode(), promise);
        } else {
            super.write(ctx, message, promise);
        }
    }

    /**
     * Remembers the latest streams that the server has reset. Netty keeps no trace of one whose HEADERS it refused, and
     * would end the connection at that stream's next frame.
     */
    private static final class ResetTracking extends DefaultHttp2Connection {
        private static final int REMEMBERED_STREAMS = 1024;

        private final Set<Integer> reset = new LinkedHashSet<>();

        ResetTracking() {
            super(true);
        }

        void noteReset(int streamId) {
            if (reset.add(streamId) && reset.size() > REMEMBERED_STREAMS) {
                reset.remove(reset.iterator().next());
            }
        }

        boolean wasReset(int streamId) {
            return !reset.isEmpty() && reset.contains(streamId);
        }

        @Override
        public boolean streamMayHaveExisted(int streamId) {
            return super.streamMayHaveExisted(streamId) || wasReset(streamId);
        }
    }

    private static final class Builder extends Http2FrameCodecBuilder {
        private final ResetTracking tracking = new ResetTracking();
        private final RoundRobinDistributor distributor = new RoundRobinDistributor(tracking);

        Builder() {
            tracking.remote().flowController(new DefaultHttp2RemoteFlowController(tracking, distributor));
            connection(tracking);
            gracefulShutdownTimeoutMillis(0);
        }

        @Override
        protected Http2FrameCodec build(
                Http2ConnectionDecoder decoder, Http2ConnectionEncoder encoder, Http2Settings settings) {
            return new ServerCodec(encoder, decoder, settings, this);
        }
    }
}
