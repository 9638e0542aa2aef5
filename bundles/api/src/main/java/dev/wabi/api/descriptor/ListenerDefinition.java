package dev.wabi.api.descriptor;

/**
 * A {@code <listener>}.
 *
 * @param origin as for {@link ServletDefinition}
 */
public record ListenerDefinition(String className, int line, String origin) {
    public ListenerDefinition(String className, int line) {
        this(className, line, Origins.ofLine(line));
    }
}
