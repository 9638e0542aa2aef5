package dev.wabi.connector.http1;

import dev.wabi.connector.config.Limits;
import dev.wabi.connector.exchange.ChannelExchange;
import dev.wabi.connector.exchange.ConnectorContext;
import dev.wabi.connector.exchange.DeadlineHandler;
import dev.wabi.connector.exchange.RequestBody;
import dev.wabi.connector.exchange.SharedSocket;
import dev.wabi.connector.exchange.Sockets;
import dev.wabi.connector.request.Peer;
import dev.wabi.connector.request.Refusal;
import dev.wabi.connector.request.RequestHead;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.codec.http.HttpContent;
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

    private static final int READ_AHEAD_BYTES = 2048;

    private final Channel socket;
    private final ConnectorContext context;
    private final Peer peer;
    private StrictDecoder decoder;
    private volatile boolean awaited;
    private @Nullable ChannelExchange exchange;
    private @Nullable ChannelExchange undispatched;
    private @Nullable RequestBody incoming;
    private boolean refused;
    private boolean inputClosed;
    private boolean closing;
    private long since = System.nanoTime();

    private Http1Connection(Channel socket, ConnectorContext context, Peer peer) {
        this.socket = socket;
        this.context = context;
        this.peer = peer;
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
        }
        if (message instanceof HttpContent content) {
            receive(content);
        }
    }

    private boolean admitRequest() {
        if (retire() && !closing) {
            since = System.nanoTime();
            return true;
        }
        // A quick client's next request often overtakes the worker's last steps. Pausing for that costs system calls.
        if (decoder.heldBytes() > READ_AHEAD_BYTES) {
            socket.config().setAutoRead(false);
        }
        return false;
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
        incoming = hasBody ? new RequestBody(head, context, new SocketFlowControl(socket)) : null;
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
        dispatch(null);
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
            body.add(content.content(), last);
            incoming = last ? null : body;
        }
        if (incoming == null) {
            dispatch(null);
        } else if ((exchange == null || exchange.isFinished()) && !incoming.canBeSkipped()) {
            closeGently();
        }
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
        if (!retire() || !socket.isActive()) {
            return;
        }
        if (decoder.holdsRequest()) {
            socket.config().setAutoRead(true);
            decoder.resume(socket.pipeline());
        }
        if (inputClosed) {
            endOfInput();
        } else if (exchange == null && incoming != null && !incoming.canBeSkipped()) {
            closeGently();
        }
    }

    private void endOfInput() {
        if (incoming != null) {
            incoming.fail(Refusal.badRequest("The body ended early"));
        }
        if (exchange == null && (closing || !decoder.holdsRequest())) {
            Sockets.close(socket);
        } else {
            awaited = true;
        }
    }

    /** Ends the connection after a response. */
    void closeGently() {
        if (closing) {
            return;
        }
        closing = true;
        since = System.nanoTime();
        if (inputClosed || (incoming == null && !refused && !decoder.holdsRequest())) {
            Sockets.close(socket);
            return;
        }
        if (incoming == null || exchange == null) {
            decoder.stop();
            socket.config().setAutoRead(true);
        }
        Sockets.closeOutput(socket);
    }

    void reset() {
        closing = true;
        Sockets.reset(socket);
    }

    @Override
    public void checkDeadlines(long now) {
        if (exchange != null && !exchange.isFinished()) {
            exchange.checkProgress(now);
            return;
        }
        advance();
        if (exchange != null) {
            return;
        }
        Limits limits = context.limits();
        long waited = now - since;
        if (closing) {
            if (waited > LINGER_NANOS) {
                Sockets.drop(socket);
            }
        } else if (decoder.inMessage() && incoming == null) {
            if (waited > (context.draining() ? LINGER_NANOS : limits.headerNanos())) {
                refuse(null, new Refusal(408, "The head of the request came too slowly"));
            }
        } else if (waited
                > (context.draining()
                        ? DRAIN_GRACE_NANOS
                        : incoming != null ? limits.readNanos() : limits.idleNanos())) {
            closeGently();
        } else if (decoder.isBloated() && waited > DRAIN_GRACE_NANOS) {
            StrictDecoder bloated = decoder;
            decoder = new StrictDecoder(limits, this::admitRequest);
            socket.pipeline().replace(bloated, null, decoder);
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
        if (event instanceof ChannelInputShutdownEvent || event instanceof SslCloseCompletionEvent) {
            inputClosed = true;
            endOfInput();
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
        Sockets.report(socket, cause);
        closing = true;
        Sockets.drop(socket);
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
