package dev.wabi.connector.http1;

import dev.wabi.connector.config.Limits;
import dev.wabi.connector.exchange.HeaderRules;
import dev.wabi.connector.request.Refusal;
import dev.wabi.connector.request.RequestHead;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpRequestDecoder;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.util.AsciiString;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/**
 * Netty's decoder without its leniency, and held to one request at a time: bytes of a pipelined request stay undecoded
 * until the gate opens.
 */
final class StrictDecoder extends HttpRequestDecoder {
    private static final Pattern VERSION = Pattern.compile("HTTP/\\d\\.\\d");

    private final Limits limits;
    private final BooleanSupplier gate;
    private boolean inMessage;
    private boolean holding;
    private boolean broken;
    private boolean upgradeAsked;
    private boolean switched;
    private int scratchBytes;
    private int wordEnd;
    private int headers;
    private int lengthHeaders;

    /** @param gate asked before each request, once its first byte is there */
    StrictDecoder(Limits limits, BooleanSupplier gate) {
        super(new HttpDecoderConfig()
                .setMaxInitialLineLength(limits.requestLineBytes())
                .setMaxHeaderSize(limits.headerBytes())
                .setMaxChunkSize(Integer.MAX_VALUE)
                .setStrictLineParsing(true)
                .setUseRfc9112TransferEncoding(true));
        this.limits = limits;
        this.gate = gate;
    }

    /** Whether a request has begun and not ended. */
    boolean inMessage() {
        return inMessage;
    }

    /** Netty's line buffer grows and never shrinks. Between requests, a new decoder frees it. */
    boolean isBloated() {
        return scratchBytes > 512 && !inMessage && !holding && !broken;
    }

    boolean holdsRequest() {
        return holding;
    }

    int heldBytes() {
        return actualReadableBytes();
    }

    /** Decodes the held request, as if its bytes had just arrived. */
    void resume(ChannelPipeline pipeline) {
        try {
            holding = false;
            ChannelHandlerContext ctx = pipeline.context(this);
            channelRead(ctx, Unpooled.EMPTY_BUFFER);
            channelReadComplete(ctx);
        } catch (Exception e) {
            pipeline.fireExceptionCaught(e);
        }
    }

    /** The present request may switch protocols, so even an empty line after it may mean something. */
    void holdEveryByte() {
        upgradeAsked = true;
    }

    /** What follows the present request is passed on as it is, in a {@link ByteBuf}. */
    void switchProtocols() {
        switched = true;
    }

    /** Drops all input from now on. */
    void stop() {
        broken = true;
        holding = false;
    }

    @Override
    protected void decode(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) throws Exception {
        if (broken) {
            in.skipBytes(in.readableBytes());
            return;
        }
        if (switched && !inMessage) {
            out.add(in.readRetainedSlice(in.readableBytes()));
            return;
        }
        if (!inMessage && !begin(in, out)) {
            return;
        }
        super.decode(ctx, in, out);
        if (!out.isEmpty() && out.get(out.size() - 1) instanceof LastHttpContent) {
            inMessage = false;
        }
    }

    private boolean begin(ByteBuf in, List<Object> out) {
        byte first = in.getByte(in.readerIndex());
        if (upgradeAsked) {
            holding = !gate.getAsBoolean();
            if (holding) {
                return false;
            }
            upgradeAsked = false;
        }
        if (first == '\r' || first == '\n') {
            in.skipBytes(1); // RFC 9112 2.2: some clients send an empty line after a body.
            return false;
        }
        holding = !gate.getAsBoolean();
        if (holding) {
            return false;
        }
        if (!HeaderRules.isTokenChar(first)) {
            // Netty would skip control characters here, and wait for the line's end in a TLS handshake.
            in.skipBytes(in.readableBytes());
            out.add(Refusal.badRequest(first == 0x16 ? "This port speaks plain HTTP, not TLS" : "This is not HTTP"));
            stop();
            return false;
        }
        inMessage = true;
        headers = 0;
        lengthHeaders = 0;
        return true;
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) throws Exception {
        if (ctx.channel().config().isAutoRead()) {
            super.channelReadComplete(ctx);
        } else {
            discardSomeReadBytes(); // Netty would ask for more input, since it decoded nothing.
            ctx.fireChannelReadComplete();
        }
    }

    /** Netty would drop the held requests when the client shuts down its output. */
    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        ctx.fireUserEventTriggered(event);
    }

    @Override
    protected void decodeLast(ChannelHandlerContext ctx, ByteBuf in, List<Object> out) {}

    @Override
    protected String splitFirstWordInitialLine(byte[] line, int start, int length) {
        wordEnd = start + length;
        return super.splitFirstWordInitialLine(line, start, length);
    }

    @Override
    protected String splitSecondWordInitialLine(byte[] line, int start, int length) {
        requireOneSpace(line, start, length);
        return super.splitSecondWordInitialLine(line, start, length);
    }

    @Override
    protected String splitThirdWordInitialLine(byte[] line, int start, int length) {
        requireOneSpace(line, start, length);
        String version = super.splitThirdWordInitialLine(line, start, length);
        if (version.equals(RequestHead.HTTP_1_1) || version.equals(RequestHead.HTTP_1_0)) {
            return version;
        }
        if (!VERSION.matcher(version).matches()) {
            throw Refusal.badRequest("The request line is malformed");
        }
        if (!version.startsWith("HTTP/1.")) {
            throw new Refusal(505, "This version of HTTP is not supported");
        }
        return RequestHead.HTTP_1_1; // RFC 9110 2.5: a higher minor version is taken as the highest known.
    }

    private void requireOneSpace(byte[] line, int start, int length) {
        if (length <= 0 || start != wordEnd + 1 || line[wordEnd] != ' ') {
            throw Refusal.badRequest("The request line is malformed");
        }
        wordEnd = start + length;
    }

    @Override
    protected AsciiString splitHeaderName(byte[] line, int start, int length) {
        scratchBytes = line.length;
        if (++headers > limits.headers()) {
            throw Refusal.tooManyHeaders(limits);
        }
        AsciiString name = super.splitHeaderName(line, start, length);
        if (HttpHeaderNames.CONTENT_LENGTH.contentEqualsIgnoreCase(name) && ++lengthHeaders > 1) {
            throw Refusal.badRequest("There is more than one content-length header");
        }
        return name;
    }

    /** Netty would read eight bytes of body for an early draft of WebSocket, which a proxy in front would not. */
    @Override
    protected boolean isContentAlwaysEmpty(HttpMessage message) {
        return lengthHeaders == 0
                && message.headers().contains(HttpHeaderNames.SEC_WEBSOCKET_KEY1)
                && !message.headers().contains(HttpHeaderNames.TRANSFER_ENCODING);
    }

    @Override
    protected void handleTransferEncodingChunkedWithContentLength(HttpMessage message) {
        throw Refusal.badRequest("There is both a Content-Length and a Transfer-Encoding");
    }
}
