package dev.wabi.sessions.redis;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The value of {@code sessions.store}. {@link java.net.URI} knows neither several hosts nor underscores in their names,
 * and its messages would repeat the password.
 *
 * @param servers Redis itself, or the sentinels
 * @param master the name that the sentinels know it by; null without sentinels
 * @param password null if the URL has no colon before its {@code @}, and empty if it has nothing after that colon
 */
record RedisUrl(
        boolean tls,
        List<Server> servers,
        @Nullable String master,
        int database,
        @Nullable String user,
        @Nullable String password) {
    private static final Pattern SHAPE = Pattern.compile(
            "(?i)redis(?<tls>s)?(?<sentinel>[-+]sentinel)?://(?:(?<login>.*)@)?(?<servers>[^/#?]*)(?<rest>.*)");
    private static final Pattern SERVER =
            Pattern.compile("(?:\\[(?<ip6>[0-9a-fA-F:.]+)]|(?<host>[\\w.-]+))(?::(?<port>\\d{1,5}))?");
    private static final Pattern DATABASE = Pattern.compile("(?:/(?<database>\\d{1,9})?)?");
    private static final List<Pattern> MASTER_AND_DATABASE = List.of(
            Pattern.compile(DATABASE + "(?:#|\\?sentinelMasterId=)(?<master>[\\w.-]+)"),
            Pattern.compile("/(?<master>[\\w.-]+)" + DATABASE));

    record Server(String host, int port) {
        @Override
        public String toString() {
            return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
        }
    }

    static RedisUrl parse(String text) throws BadSetting {
        Matcher url = SHAPE.matcher(text);
        if (!url.matches()) {
            throw bad("it must be memory, or start with redis://, rediss://, redis-sentinel:// or rediss-sentinel://");
        }
        boolean sentinel = url.group("sentinel") != null;
        List<Server> servers = new ArrayList<>();
        for (String server : url.group("servers").split(",", -1)) {
            servers.add(server(server, sentinel ? 26379 : 6379));
        }
        if (servers.size() > 1 && !sentinel) {
            throw bad("only redis-sentinel:// takes several hosts");
        }
        Matcher rest = (sentinel ? MASTER_AND_DATABASE : List.of(DATABASE))
                .stream()
                        .map(pattern -> pattern.matcher(url.group("rest")))
                        .filter(Matcher::matches)
                        .findFirst()
                        .orElseThrow(() -> bad(
                                sentinel
                                        ? "the hosts must be followed by /MASTER or /MASTER/DATABASE"
                                        : "the host may be followed only by /DATABASE, a number"));
        String login = Objects.requireNonNullElse(url.group("login"), "");
        int colon = login.indexOf(':');
        String user = decode(colon < 0 ? login : login.substring(0, colon));
        return new RedisUrl(
                url.group("tls") != null,
                List.copyOf(servers),
                sentinel ? rest.group("master") : null,
                Integer.parseInt(Objects.requireNonNullElse(rest.group("database"), "0")),
                user.isEmpty() ? null : user,
                colon < 0 ? null : decode(login.substring(colon + 1)));
    }

    /** Without user and password. */
    @Override
    public String toString() {
        return (tls ? "rediss" : "redis")
                + (master == null ? "://" : "-sentinel://")
                + String.join(",", servers.stream().map(Server::toString).toList())
                + (master == null ? "" : "/" + master)
                + (database == 0 ? "" : "/" + database);
    }

    private static Server server(String text, int defaultPort) throws BadSetting {
        Matcher server = SERVER.matcher(text);
        if (!server.matches()) {
            throw bad("a server must be given as HOST or HOST:PORT");
        }
        int port = server.group("port") == null ? defaultPort : Integer.parseInt(server.group("port"));
        if (port < 1 || port > 65535) {
            throw bad("a port must be from 1 to 65535");
        }
        return new Server(server.group(server.group("ip6") != null ? "ip6" : "host"), port);
    }

    private static String decode(String text) throws BadSetting {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            throw bad("a % in the user or password must be written as %25");
        }
    }

    private static BadSetting bad(String reason) {
        return new BadSetting("sessions.store (--sessions) is not a valid Redis URL: " + reason);
    }
}
