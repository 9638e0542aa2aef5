package dev.wabi.dispatcher.request;

import dev.wabi.api.http.Header;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A saved request, with the cookies of the one that it stands in for. */
final class ReplayedMessage implements Message {
    private static final String COOKIE = "Cookie";

    private final String method;
    private final Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final InputStream body;
    private final int length;

    ReplayedMessage(String method, List<Header> saved, byte[] body, Message live) {
        this.method = method;
        this.body = new ByteArrayInputStream(body);
        this.length = body.length;
        saved.forEach(header -> headers.computeIfAbsent(header.name(), absent -> new ArrayList<>())
                .add(header.value()));
        headers.put(COOKIE, live.headers(COOKIE));
        headers.values().removeIf(List::isEmpty);
    }

    @Override
    public String method() {
        return method;
    }

    @Override
    public @Nullable String header(String name) {
        return headers(name).stream().findFirst().orElse(null);
    }

    @Override
    public List<String> headers(String name) {
        return headers.getOrDefault(name, List.of());
    }

    @Override
    public List<String> headerNames() {
        return List.copyOf(headers.keySet());
    }

    @Override
    public long contentLength() {
        return length == 0 && !headers.containsKey("Content-Length") ? -1 : length;
    }

    @Override
    public InputStream body() {
        return body;
    }
}
