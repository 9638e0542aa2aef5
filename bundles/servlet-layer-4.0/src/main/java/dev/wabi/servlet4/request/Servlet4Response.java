package dev.wabi.servlet4.request;

import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.Header;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.session.SessionTracker;
import dev.wabi.servlet4.async.AsyncResponse;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.servlet.http.Cookie;
import org.jspecify.annotations.Nullable;

/** The response on Servlet 4.0. */
public final class Servlet4Response extends AsyncResponse {
    public Servlet4Response(Exchange exchange, AppContext context, SessionTracker session) {
        super(exchange, context, session);
    }

    @Override
    public int getStatus() {
        return status();
    }

    @Override
    public void setContentLengthLong(long length) {
        declareLength(length);
    }

    @Override
    public @Nullable String getHeader(@Nullable String name) {
        return valuesOf(name).findFirst().orElse(null);
    }

    @Override
    public Collection<String> getHeaders(@Nullable String name) {
        return valuesOf(name).collect(Collectors.toCollection(ArrayList::new));
    }

    @Override
    public Collection<String> getHeaderNames() {
        Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        return headers().map(Header::name).filter(seen::add).collect(Collectors.toCollection(ArrayList::new));
    }

    @Override
    protected String format(Cookie cookie) {
        return super.format(cookie) + (cookie.isHttpOnly() ? "; HttpOnly" : "");
    }

    private Stream<String> valuesOf(@Nullable String name) {
        return headers().filter(header -> header.name().equalsIgnoreCase(name)).map(Header::value);
    }

    private Stream<Header> headers() {
        Stream<Header> others = head().headers().stream();
        return declaredLength() < 0
                ? others
                : Stream.concat(others, Stream.of(new Header("Content-Length", Long.toString(declaredLength()))));
    }
}
