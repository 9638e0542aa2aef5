package dev.wabi.itests.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.HttpCookie;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** One browser over HTTP/1.1. It keeps cookies by name and path, and follows no redirect. */
public final class Visitor {
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private final Supplier<String> origin;
    private final Map<String, HttpCookie> cookies;

    public Visitor(Supplier<String> origin) {
        this(origin, new ConcurrentHashMap<>());
    }

    private Visitor(Supplier<String> origin, Map<String, HttpCookie> cookies) {
        this.origin = origin;
        this.cookies = cookies;
    }

    /** The same browser, with the same cookies, at another server. */
    public Visitor at(Wabi server) {
        return new Visitor(() -> server.url(""), cookies);
    }

    /** The value of a cookie, or null. */
    public String cookie(String name) {
        return cookies.values().stream()
                .filter(cookie -> cookie.getName().equals(name))
                .map(HttpCookie::getValue)
                .findFirst()
                .orElse(null);
    }

    /** @param headers names and values in turn */
    public Reply get(String target, String... headers) {
        return send("GET", target, null, headers);
    }

    /** @param form already encoded, as in {@code a=1&b=2} */
    public Reply post(String target, String form) {
        return send("POST", target, form.getBytes(UTF_8), "Content-Type", "application/x-www-form-urlencoded");
    }

    /**
     * @param target a path, or a whole URL such as a Location header holds
     * @param body null for none
     */
    public Reply send(String method, String target, byte[] body, String... headers) {
        URI uri = URI.create(target.startsWith("/") ? origin.get() + target : target);
        HttpRequest.Builder request = HttpRequest.newBuilder(uri)
                .timeout(Project.PATIENCE)
                .method(
                        method,
                        body == null
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(body));
        if (headers.length > 0) {
            request.headers(headers);
        }
        String cookieHeader = cookies.values().stream()
                .filter(cookie -> (uri.getRawPath().replace(';', '/') + "/")
                        .startsWith(cookie.getPath().replaceFirst("/?$", "/")))
                .sorted(Comparator.comparing(cookie -> -cookie.getPath().length()))
                .map(cookie -> cookie.getName() + "=" + cookie.getValue())
                .collect(Collectors.joining("; "));
        if (!cookieHeader.isEmpty()) {
            request.header("Cookie", cookieHeader);
        }
        HttpResponse<byte[]> response =
                Unchecked.get(() -> CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofByteArray()));
        response.headers().allValues("Set-Cookie").forEach(this::keep);
        return new Reply(response.statusCode(), response.headers().map(), response.body());
    }

    private void keep(String header) {
        HttpCookie cookie = HttpCookie.parse(header).get(0);
        cookie.setPath(Objects.requireNonNullElse(cookie.getPath(), "/"));
        String key = cookie.getName() + " " + cookie.getPath();
        if (cookie.hasExpired()) {
            cookies.remove(key);
        } else {
            cookies.put(key, cookie);
        }
    }
}
