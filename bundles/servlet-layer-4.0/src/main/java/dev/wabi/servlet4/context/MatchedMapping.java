package dev.wabi.servlet4.context;

import dev.wabi.api.descriptor.UrlPattern;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.mapping.Match;
import javax.servlet.http.HttpServletMapping;
import javax.servlet.http.MappingMatch;

/** The mapping by which a request found its servlet (Servlet 4.0, 12.3). */
public record MatchedMapping(MappingMatch kind, String pattern, String value, String servlet)
        implements HttpServletMapping {
    public static MatchedMapping of(Match<ManagedServlet> match) {
        UrlPattern pattern = match.pattern();
        MappingMatch kind = switch (pattern.kind()) {
            case EXACT -> pattern.text().isEmpty() ? MappingMatch.CONTEXT_ROOT : MappingMatch.EXACT;
            case PREFIX -> MappingMatch.PATH;
            case EXTENSION -> MappingMatch.EXTENSION;
            case DEFAULT -> MappingMatch.DEFAULT;
        };
        String path = match.path();
        String value = switch (kind) {
            case CONTEXT_ROOT, DEFAULT -> "";
            case EXACT -> path.substring(1);
            case PATH -> path.substring(Math.min(path.length(), pattern.text().length() - 1));
            case EXTENSION -> path.substring(1, path.length() - pattern.stem().length());
        };
        return new MatchedMapping(kind, pattern.text(), value, match.servlet().name());
    }

    @Override
    public MappingMatch getMappingMatch() {
        return kind;
    }

    @Override
    public String getPattern() {
        return pattern;
    }

    @Override
    public String getMatchValue() {
        return value;
    }

    @Override
    public String getServletName() {
        return servlet;
    }
}
