package dev.wabi.itests.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Reply;
import java.net.URLEncoder;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Pieces of descriptors, and the reading of {@link Echo}'s answers. */
public final class Fixtures {
    private Fixtures() {}

    /** A WAR with this package's general-purpose classes, and a {@link Relay} on {@code /relay/*}. */
    public static Archive war() {
        return Archive.war().classes(Cases.class, Echo.class, Trail.class).servlet(Relay.class, "/relay/*");
    }

    public static String servlet(String name, Class<?> type, String more, String... patterns) {
        String named = tag("servlet-name", name);
        return tag("servlet", named + tag("servlet-class", type.getName()) + more)
                + Stream.of(patterns)
                        .map(pattern -> tag("servlet-mapping", named + tag("url-pattern", pattern)))
                        .collect(Collectors.joining());
    }

    public static String echo(String name, String... patterns) {
        return servlet(name, Echo.class, "", patterns);
    }

    public static String trail(String name) {
        return tag("filter", tag("filter-name", name) + tag("filter-class", Trail.class.getName()));
    }

    /** @param selector a URL pattern, or {@code #} and a servlet's name */
    public static String mapFilter(String name, String selector, String... dispatchers) {
        String selected =
                selector.startsWith("#") ? tag("servlet-name", selector.substring(1)) : tag("url-pattern", selector);
        return tag(
                "filter-mapping",
                tag("filter-name", name)
                        + selected
                        + Stream.of(dispatchers)
                                .map(type -> tag("dispatcher", type))
                                .collect(Collectors.joining()));
    }

    public static String errorPage(Object statusOrClass, String location) {
        String cause = statusOrClass instanceof Class<?> type
                ? tag("exception-type", type.getName())
                : tag("error-code", statusOrClass);
        return tag("error-page", cause + tag("location", location));
    }

    public static String welcome(String... files) {
        return tag(
                "welcome-file-list",
                Stream.of(files).map(file -> tag("welcome-file", file)).collect(Collectors.joining()));
    }

    public static String param(String element, String name, String value) {
        return tag(element, tag("param-name", name) + tag("param-value", value));
    }

    public static String tag(String name, Object content) {
        return "<" + name + ">" + content + "</" + name + ">";
    }

    /** The path and query that make {@link Relay} take these steps. */
    public static String relay(String path, String... steps) {
        return path
                + (path.contains("?") ? "&" : "?")
                + Stream.of(steps)
                        .map(step -> "go=" + URLEncoder.encode(step, UTF_8))
                        .collect(Collectors.joining("&"));
    }

    public static Map<String, String> seen(Reply reply) {
        Map<String, String> values = new TreeMap<>();
        reply.body()
                .lines()
                .map(line -> line.split("=", 2))
                .filter(pair -> pair.length == 2)
                .forEach(pair -> values.put(pair[0], pair[1]));
        assertThat(values).as("the echo in %s", reply).containsKey("servlet");
        return values;
    }
}
