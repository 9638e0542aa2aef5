package dev.wabi.connector.exchange;

import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.ExchangeRecord;
import dev.wabi.api.http.Origin;
import dev.wabi.connector.request.RequestHead;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** The half of an exchange that only reads the request's head. */
abstract class RequestView implements Exchange {
    final RequestHead head;
    private final long arrival = System.nanoTime();
    private @Nullable String contextPath;
    private @Nullable String user;

    RequestView(RequestHead head) {
        this.head = head;
    }

    @Override
    public String method() {
        return head.method();
    }

    @Override
    public String rawPath() {
        return head.target().path();
    }

    @Override
    public @Nullable String query() {
        return head.target().query();
    }

    @Override
    public String protocol() {
        return head.protocol();
    }

    @Override
    public Origin origin() {
        return head.client().origin();
    }

    @Override
    public InetSocketAddress remoteAddress() {
        return head.client().address();
    }

    @Override
    public InetSocketAddress localAddress() {
        return head.peer().local();
    }

    @Override
    public @Nullable SSLSession tlsSession() {
        return head.peer().tlsSession();
    }

    @Override
    public @Nullable String header(String name) {
        return head.headers().get(name);
    }

    @Override
    public List<String> headers(String name) {
        return head.headers().getAll(name);
    }

    @Override
    public List<String> headerNames() {
        return head.headerNames();
    }

    @Override
    public long contentLength() {
        return head.contentLength();
    }

    @Override
    public long arrivalNanos() {
        return arrival;
    }

    @Override
    public void label(String contextPath, @Nullable String user) {
        this.contextPath = contextPath;
        this.user = user;
    }

    ExchangeRecord toRecord(int status, long bodyBytes) {
        Duration duration = Duration.ofNanos(System.nanoTime() - arrival);
        return new ExchangeRecord(
                Instant.now().minus(duration),
                duration,
                NetUtil.toAddressString(remoteAddress().getAddress()),
                method(),
                head.target().pathAndQuery(),
                protocol(),
                status,
                bodyBytes,
                header("Referer"),
                header("User-Agent"),
                contextPath,
                user);
    }
}
