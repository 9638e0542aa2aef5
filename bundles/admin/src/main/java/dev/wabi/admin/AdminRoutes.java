package dev.wabi.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.background.Liveness;
import dev.wabi.api.config.ContextPaths;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
        QueryStringDecoder target = new QueryStringDecoder(request.uri());
        return switch (target.rawPath()) {
            case "/health/live" -> liveness();
            case "/health/ready" -> readiness(target);
            case "/metrics" -> response(HttpResponseStatus.OK, Metrics.CONTENT_TYPE, metrics.scrape());
            default -> text(HttpResponseStatus.NOT_FOUND, "There are /health/live, /health/ready and /metrics");
        };
    }

    private static FullHttpResponse liveness() {
        List<String> gone =
                Liveness.deadParts().stream().map(part -> "gone: " + part).toList();
        return verdict("live", gone.isEmpty(), gone);
    }

    /** Names each app that does not work fully. One that the query asks for must. */
    private FullHttpResponse readiness(QueryStringDecoder target) {
        List<String> asked;
        try {
            asked = target.parameters().getOrDefault("app", List.of());
        } catch (IllegalArgumentException e) {
            return text(HttpResponseStatus.BAD_REQUEST, "The query is malformed");
        }
        List<String> lines = new ArrayList<>(observed.obstacles());
        boolean ready = lines.isEmpty();
        Map<String, AppHealth> apps = observed.healthByPath();
        for (String path : asked) {
            ready &= apps.computeIfAbsent(ContextPaths.parse(path), absent -> AppHealth.ABSENT)
                    .isFine();
        }
        apps.forEach((path, health) ->
                health.faults().forEach(fault -> lines.add("app " + ContextPaths.display(path) + ": " + fault)));
        return verdict("ready", ready, lines);
    }

    private static FullHttpResponse verdict(String quality, boolean holds, List<String> remarks) {
        StringBuilder body = new StringBuilder(holds ? quality : "not " + quality);
        remarks.forEach(remark -> body.append('\n').append(remark.replaceAll("[\\p{Cc}\\v]+", " ")));
        return text(holds ? HttpResponseStatus.OK : HttpResponseStatus.SERVICE_UNAVAILABLE, body.toString());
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
        ctx.close();
        if (!(cause instanceof IOException)) {
            LOG.warn("Cannot answer on the admin port", cause);
        }
    }
}
