package dev.wabi.connector.http1;

import static java.util.Objects.requireNonNull;

import dev.wabi.connector.config.Limits;
import dev.wabi.connector.exchange.ChannelExchange;
import dev.wabi.connector.exchange.ConnectorContext;
import dev.wabi.connector.exchange.DeadlineHandler;
import dev.wabi.connector.exchange.LingeringClose;
import dev.wabi.connector.exchange.RequestBody;
import dev.wabi.connector.exchange.SharedSocket;
import dev.wabi.connector.exchange.Sockets;
import dev.wabi.connector.request.Peer;
import dev.wabi.connector.request.Refusal;
import dev.wabi.connector.request.RequestHead;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.ssl.SslCloseCompletionEvent;
import org.jspecify.annotations.Nullable;

/**
 * Runs the requests of one connection, one after the other, on its event loop.
 *
 * <p>A worker that finishes an exchange does not wake the loop unless something waits for that. Otherwise the loop
 * notices when the next request arrives.
 */
public final class Http1Connection extends ChannelInboundHandlerAdapter implements DeadlineHandler {

    private final Channel socket;
    private final ConnectorContext context;
    private final Peer peer;
    private final SocketFlowControl flowControl;
    private StrictDecoder decoder;
    private volatile boolean awaited;
    private @Nullable ChannelExchange exchange;
    private @Nullable ChannelExchange undispatched;
    private @Nullable RequestBody incoming;

    /** Takes the input once the protocol has been switched. */
    private @Nullable RequestBody switchedInput;

    private long requests;
    private boolean refused;
    private boolean inputClosed;
    private boolean closing;
    /** Null while the connection is open, and if it is being dropped. */
    private @Nullable LingeringClose lingering;

    private long lingerNanos;
    private long since = System.nanoTime();

    private Http1Connection(Channel socket, ConnectorContext context, Peer peer) {
        this.socket = socket;
        this.context = context;
        this.peer = peer;
        this.flowControl = new SocketFlowControl(socket);
        this.decoder = new StrictDecoder(context.limits(), this::admitRequest);
    }

    public static DeadlineHandler install(Channel socket, ConnectorContext context, Peer peer) {
        Http1Connection connection = new Http1Connection(socket, context, peer);
        socket.config().setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
        socket.pipeline().addLast(connection.decoder, connection);
        return connection;
    }

    @Override
    public void channelRead(ChannelHandlerContext ctx, Object message) {
        if (message instanceof HttpRequest request) {
            begin(request);
        } else if (message instanceof Refusal refusal) {
            refuse(null, refusal);
        } else if (message instanceof ByteBuf bytes) {
            requireNonNull(switchedInput).add(bytes, false);
        }
        if (message instanceof HttpContent content) {
            receive(content);
        }
    }

    private boolean admitRequest() {
        boolean admitted = retire() && !closing;
        if (admitted) {
            since = System.nanoTime();
            requests++;
        }
        flowControl.readAhead(admitted || closing ? 0 : decoder.heldBytes());
        return admitted;
    }

    private void begin(HttpRequest request) {
        RequestHead head;
        try {
            head = Http1HeadParser.checked(request, peer, context.limits());
        } catch (Refusal refusal) {
            refuse(request, refusal);
            return;
        }
        boolean hasBody = head.contentLength() > 0 || Http1HeadParser.isChunked(request);
        if (head.headers().contains(HttpHeaderNames.UPGRADE)) {
            decoder.holdEveryByte();
        }
        incoming = hasBody ? new RequestBody(head, context, flowControl) : null;
        undispatched = open(head, HttpUtil.isKeepAlive(request));
    }

    /** A request goes to its worker with as much of its body as has arrived, unless that is already malformed. */
    private void dispatch(@Nullable Refusal fault) {
        ChannelExchange waiting = undispatched;
        undispatched = null;
        if (waiting != null && fault != null) {
            waiting.refuse(fault);
        } else if (waiting != null) {
            waiting.dispatch();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        handOverInput();
    }

    private void handOverInput() {
        dispatch(null);
        RequestBody body = incoming != null ? incoming : switchedInput;
        if (body != null) {
            body.announce();
        }
    }

    private void refuse(@Nullable HttpRequest request, Refusal refusal) {
        refused = true;
        decoder.stop();
        open(Http1HeadParser.refused(request, peer), false).refuse(refusal);
    }

    private ChannelExchange open(RequestHead head, boolean persistent) {
        exchange = new ChannelExchange(
                socket, context, head, incoming, new Http1Framing(this, socket.alloc(), head, incoming, persistent));
        return exchange;
    }

    private void receive(HttpContent content) {
        RequestBody body = incoming;
        if (body == null) {
            content.release();
        } else if (content.decoderResult().isFailure()) {
            content.release();
            decoder.stop();
            Refusal fault = Refusal.badRequest("A chunk of the body is malformed");
            body.fail(fault);
            dispatch(fault);
        } else {
            boolean last = content instanceof LastHttpContent;
            if (content instanceof LastHttpContent end && !end.trailingHeaders().isEmpty()) {
                body.setTrailers(end.trailingHeaders());
            }
            body.add(content.content(), last);
            incoming = last ? null : body;
        }
        if (incoming == null) {
            dispatch(null);
        } else if ((exchange == null || exchange.isFinished()) && !incoming.canBeSkipped()) {
            closeAfterResponse();
        }
        if (closing) {
            discardNeedlessInput();
        }
    }

    /** On any thread. */
    RequestBody switchProtocols() {
        RequestBody input = RequestBody.unlimited(context, flowControl);
        socket.eventLoop().execute(() -> {
            if (!socket.isActive()) {
                input.add(Unpooled.EMPTY_BUFFER, true);
                return;
            }
            switchedInput = input;
            decoder.switchProtocols();
            flowControl.readAhead(0);
            decoder.resume(socket.pipeline());
            if (inputClosed) {
                endInput();
            }
        });
        return input;
    }

    /** Forgets the exchange if it is finished. If not, its end will call {@link #advance}. */
    private boolean retire() {
        if (exchange != null && !exchange.isFinished()) {
            awaited = true;
        }
        if (exchange != null && exchange.isFinished()) {
            exchange = null;
            since = System.nanoTime();
            if (awaited) {
                awaited = false;
            }
        }
        return exchange == null;
    }

    void exchangeFinished() {
        if (socket.eventLoop().inEventLoop() && !awaited) {
            retire();
        } else if (awaited && socket.isActive()) {
            socket.eventLoop().execute(this::advance);
        }
    }

    /** Goes on to whatever had to wait for the end of an exchange. */
    private void advance() {
        while (retire() && socket.isActive()) {
            if (closing) {
                discardNeedlessInput();
                return;
            }
            if (!decoder.holdsRequest()) {
                if (inputClosed || (incoming != null && !incoming.canBeSkipped())) {
                    closeAfterResponse();
                }
                return;
            }
            decoder.resume(socket.pipeline());
            if (!inputClosed) {
                return;
            }
            endInput();
        }
    }

    private void endInput() {
        if (switchedInput != null) {
            switchedInput.add(Unpooled.EMPTY_BUFFER, true);
        }
        if (incoming != null) {
            incoming.fail(Refusal.badRequest("The body ended early"));
        }
    }

    /**
     * If a small response is the only one, the client has room for it at once.
     *
     * @param clientIsDone whether the request had no body and asked for the close, so that no byte can follow
     */
    void closeAfterSmallResponse(boolean clientIsDone) {
        if (requests > 1) {
            closeAfterResponse();
        } else if (clientIsDone && !refused && !decoder.holdsRequest()) {
            // This spares the system calls of a lingering close.
            closing = true;
            Sockets.close(socket);
        } else {
            closeWithin(LINGER_NANOS);
        }
    }

    /** Megabytes of the response may still be in the kernel, so the client gets as long as for any other write. */
    void closeAfterResponse() {
        closeWithin(
                refused ? LINGER_NANOS : Math.max(LINGER_NANOS, context.limits().writeNanos()));
    }

    private void closeWithin(long nanos) {
        if (closing) {
            return;
        }
        closing = true;
        since = System.nanoTime();
        if (inputClosed && isPlain()) {
            Sockets.close(socket);
        } else {
            lingerNanos = nanos;
            lingering = LingeringClose.begin(socket);
            discardNeedlessInput();
        }
    }

    /** A handler may go on reading its body after it has answered. */
    private void discardNeedlessInput() {
        if (lingering != null && (incoming == null || retire())) {
            decoder.stop();
            lingering.discardInput();
            flowControl.readFreely();
        }
    }

    void reset() {
        beginDrop();
        Sockets.reset(socket);
    }

    /** Should the drop fail for want of heap, the next check of the deadlines does it again. */
    private void beginDrop() {
        closing = true;
        lingering = null;
    }

    @Override
    public void checkDeadlines(long now) {
        if (closing && lingering == null) {
            Sockets.drop(socket);
            return;
        }
        // No event is lost unless an Error strikes, and then these two make up for it.
        handOverInput();
        flowControl.apply();
        if (exchange != null && !exchange.isFinished()) {
            exchange.checkProgress(now);
            return;
        }
        advance();
        if (exchange == null && lingering != null) {
            checkLingering(lingering, now - since);
        } else if (exchange == null && !closing) {
            checkWaitForRequest(now - since);
        }
    }

    private void checkLingering(LingeringClose close, long waited) {
        boolean hurry =
                context.draining() || close.discardedBytes() > context.limits().unreadBodyBytes();
        if (waited > (hurry ? Math.min(lingerNanos, LINGER_NANOS) : lingerNanos)) {
            Sockets.drop(socket);
        }
    }

    private void checkWaitForRequest(long waited) {
        Limits limits = context.limits();
        boolean draining = context.draining();
        if (incoming != null) {
            if (waited > (draining ? DRAIN_GRACE_NANOS : limits.readNanos())) {
                closeWithin(LINGER_NANOS);
            }
        } else if (decoder.inMessage()) {
            if (waited > (draining ? LINGER_NANOS : limits.headerNanos())) {
                refuse(null, new Refusal(408, "The head of the request came too slowly"));
            }
        } else if (waited > (draining ? DRAIN_GRACE_NANOS : limits.idleNanos())) {
            // A client that keeps idle connections in a pool does not notice their end, and must not delay the stop.
            closeWithin(draining ? DRAIN_GRACE_NANOS : LINGER_NANOS);
        } else if (decoder.isBloated() && waited > DRAIN_GRACE_NANOS) {
            StrictDecoder bloated = decoder;
            decoder = new StrictDecoder(limits, this::admitRequest);
            socket.pipeline().replace(bloated, null, decoder);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        // Once its own output is closed, Netty's BoringSSL reports a close with each record that it reads.
        if (event instanceof ChannelInputShutdownEvent
                || (event instanceof SslCloseCompletionEvent && lingering == null)) {
            inputClosed = true;
            endInput();
            advance();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        dispatch(null);
        if (exchange != null) {
            exchange.disconnected();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        beginDrop();
        Sockets.dropAfter(cause, socket);
    }

    boolean draining() {
        return context.draining();
    }

    boolean tryWrite(ByteBuf bytes) {
        return isPlain() && socket instanceof SharedSocket shared && shared.tryWrite(bytes);
    }

    boolean isPlain() {
        return peer.tlsSession() == null;
    }
}
