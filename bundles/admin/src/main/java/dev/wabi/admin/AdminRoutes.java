package dev.wabi.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.io.IOException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the one request of a connection to the admin port. */
final class AdminRoutes extends SimpleChannelInboundHandler<HttpObject> {
    private static final Logger LOG = LoggerFactory.getLogger(AdminRoutes.class);

    private final Observed observed;
    private final Metrics metrics;
    private boolean answered;

    AdminRoutes(Observed observed, Metrics metrics) {
        this.observed = observed;
        this.metrics = metrics;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, HttpObject message) throws IOException {
        if (message instanceof HttpRequest request && !answered) {
            answered = true;
            ctx.writeAndFlush(answer(request)).addListener(ChannelFutureListener.CLOSE);
        }
    }

    private FullHttpResponse answer(HttpRequest request) throws IOException {
        if (request.decoderResult().isFailure()) {
            return text(HttpResponseStatus.BAD_REQUEST, "The request is malformed");
        }
        if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            FullHttpResponse refusal = text(HttpResponseStatus.METHOD_NOT_ALLOWED, "Only GET and HEAD are allowed");
            refusal.headers().set("Allow", "GET, HEAD");
            return refusal;
        }
        return switch (new QueryStringDecoder(request.uri()).rawPath()) {
            case "/health/live" -> text(HttpResponseStatus.OK, "live");
            case "/health/ready" -> readiness();
            case "/metrics" -> response(HttpResponseStatus.OK, Metrics.CONTENT_TYPE, metrics.scrape());
            default -> text(HttpResponseStatus.NOT_FOUND, "There are /health/live, /health/ready and /metrics");
        };
    }

    private FullHttpResponse readiness() {
        List<String> obstacles = observed.obstacles();
        return obstacles.isEmpty()
                ? text(HttpResponseStatus.OK, "ready")
                : text(HttpResponseStatus.SERVICE_UNAVAILABLE, "not ready\n" + String.join("\n", obstacles));
    }

    private static FullHttpResponse text(HttpResponseStatus status, String text) {
        return response(status, "text/plain;charset=UTF-8", (text + "\n").getBytes(UTF_8));
    }

    private static FullHttpResponse response(HttpResponseStatus status, String type, byte[] body) {
        FullHttpResponse response =
                new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
        response.headers()
                .set("Content-Type", type)
                .setInt("Content-Length", body.length)
                .set("Cache-Control", "no-store")
                .set("Connection", "close");
        return response;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do about a close that fails.
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        if (!(cause instanceof IOException)) {
            LOG.warn("Cannot answer on the admin port", cause);
        }
        ctx.close();
    }
}
