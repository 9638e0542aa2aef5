package dev.wabi.whiteboard.service;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** Something that only one service in a context can have. */
public record Claim(Type type, String value) {
    /** For a context's name, the rivals are all the helpers. */
    public enum Type {
        CONTEXT_NAME,
        PATTERN,
        ERROR,
        SERVLET_NAME
    }

    public static List<String> values(Collection<Claim> claims, Type type) {
        return claims.stream()
                .filter(claim -> claim.type == type)
                .map(Claim::value)
                .toList();
    }

    static Stream<Claim> each(Type type, Collection<String> values) {
        return values.stream().map(value -> new Claim(type, value));
    }
}
