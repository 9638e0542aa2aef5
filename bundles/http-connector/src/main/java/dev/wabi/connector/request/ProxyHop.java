package dev.wabi.connector.request;

import dev.wabi.api.http.Origin;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one proxy says of the request that it received. Each part is as sent, or null. */
record ProxyHop(
        @Nullable String client,
        @Nullable String scheme,
        @Nullable String host,
        @Nullable String port) {
    private static final String FOR = "X-Forwarded-For";
    private static final String PROTO = "X-Forwarded-Proto";
    private static final String HOST = "X-Forwarded-Host";
    private static final String PORT = "X-Forwarded-Port";

    /** The hops of RFC 7239, the nearest first. An unclosed quote from a client cannot swallow a proxy's element. */
    static List<ProxyHop> forwarded(HttpHeaders headers) {
        List<ProxyHop> hops = new ArrayList<>();
        for (String element : HeaderLists.elements(headers, "Forwarded")) {
            Map<String, String> pairs = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            for (String pair : HeaderLists.split(element, ';')) {
                int equals = pair.indexOf('=');
                if (equals > 0) {
                    pairs.putIfAbsent(
                            pair.substring(0, equals),
                            pair.substring(equals + 1).replace("\"", ""));
                }
            }
            hops.add(new ProxyHop(pairs.get("for"), pairs.get("proto"), pairs.get("host"), null));
        }
        Collections.reverse(hops);
        return hops;
    }

    /** The hops of the X-Forwarded-* headers, the nearest first. Proxies append, so the lists line up at their ends. */
    static List<ProxyHop> xForwarded(HttpHeaders headers) {
        List<String> clients = HeaderLists.elements(headers, FOR);
        List<String> schemes = HeaderLists.elements(headers, PROTO);
        List<String> hosts = HeaderLists.elements(headers, HOST);
        List<String> ports = HeaderLists.elements(headers, PORT);
        if (clients.isEmpty() && schemes.isEmpty() && hosts.isEmpty() && ports.isEmpty()) {
            return List.of();
        }
        return IntStream.range(0, Math.max(1, clients.size()))
                .mapToObj(i ->
                        new ProxyHop(fromEnd(clients, i), fromEnd(schemes, i), fromEnd(hosts, i), fromEnd(ports, i)))
                .toList();
    }

    private static @Nullable String fromEnd(List<String> values, int index) {
        return index < values.size() ? values.get(values.size() - 1 - index) : null;
    }

    /** The client's address, or null if it is hidden or malformed. A name is never looked up. */
    @Nullable
    InetSocketAddress address() {
        if (client == null) {
            return null;
        }
        Authority node = Authority.parse(client);
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(node == null ? client : node.host());
        return address == null ? null : new InetSocketAddress(address, node == null ? 0 : Math.max(0, node.port()));
    }

    /** Replaces those parts of an origin that this hop gives in a valid form. */
    Origin applyTo(Origin origin) {
        String said = scheme == null ? "" : scheme.toLowerCase(Locale.ROOT);
        String newScheme = said.equals("http") || said.equals("https") ? said : origin.scheme();
        Authority authority = host == null ? null : Authority.parse(host);
        if (authority == null) {
            boolean usualPort = origin.port() == (origin.secure() ? 443 : 80);
            authority = new Authority(origin.host(), usualPort ? -1 : origin.port());
        }
        Authority withPort = port == null ? null : Authority.parse(authority.host() + ':' + port);
        return (withPort == null ? authority : withPort).origin(newScheme);
    }
}
