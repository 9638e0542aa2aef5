package dev.wabi.deployer.archive;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One clause of an OSGi header, such as {@code a;b;version="[1,2)"}.
 *
 * @param parameters attributes and directives, as they were written
 */
public record Clause(List<String> paths, List<String> parameters) {
    public static List<Clause> parse(@Nullable String header) {
        List<Clause> clauses = new ArrayList<>();
        for (String clause : split(header == null ? "" : header, ',')) {
            List<String> paths = new ArrayList<>();
            List<String> parameters = new ArrayList<>();
            for (String part : split(clause, ';')) {
                if (part.length() > 1 && part.startsWith("\"") && part.endsWith("\"")) {
                    paths.add(part.substring(1, part.length() - 1).replaceAll("\\\\(.)", "$1"));
                } else {
                    (part.contains("=") ? parameters : paths).add(part);
                }
            }
            clauses.add(new Clause(paths, parameters));
        }
        return clauses;
    }

    public static List<String> paths(@Nullable String header) {
        return parse(header).stream().flatMap(clause -> clause.paths().stream()).toList();
    }

    static Clause of(String path, String... parameters) {
        return new Clause(List.of(path), List.of(parameters));
    }

    static String format(List<Clause> clauses) {
        return clauses.stream().map(Clause::text).collect(Collectors.joining(","));
    }

    Clause optional() {
        List<String> changed = new ArrayList<>(parameters);
        changed.removeIf(parameter -> parameter.matches("resolution\\s*:=.*"));
        changed.add("resolution:=optional");
        return new Clause(paths, changed);
    }

    private String text() {
        return Stream.concat(paths.stream().map(Clause::quote), parameters.stream())
                .collect(Collectors.joining(";"));
    }

    private static String quote(String path) {
        return path.matches("[\\w./*+-]+") ? path : '"' + path.replaceAll("[\\\\\"]", "\\\\$0") + '"';
    }

    private static List<String> split(String text, char separator) {
        List<String> parts = new ArrayList<>();
        boolean quoted = false;
        boolean escaped = false;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == separator && !quoted) {
                parts.add(text.substring(start, i).strip());
                start = i + 1;
            }
            quoted ^= c == '"' && !escaped;
            escaped = quoted && c == '\\' && !escaped;
        }
        parts.add(text.substring(start).strip());
        parts.removeIf(String::isEmpty);
        return parts;
    }
}
