package dev.wabi.dispatcher.request;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.mapping.Match;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The five values that say where a request is going (SRV.4.4).
 *
 * @param match the mapping that they come from; null for a request that the app made up
 */
public record PathElements(
        String requestUri,
        String contextPath,
        String servletPath,
        @Nullable String pathInfo,
        @Nullable String query,
        @Nullable Match<ManagedServlet> match) {
    /** The endings of the attribute names under which SRV.8.3.1 and 8.4.2 show them. */
    static final List<String> ATTRIBUTES =
            List.of("request_uri", "context_path", "servlet_path", "path_info", "query_string", "mapping");

    public static PathElements of(
            String requestUri, String contextPath, Match<ManagedServlet> match, @Nullable String query) {
        return new PathElements(requestUri, contextPath, match.servletPath(), match.pathInfo(), query, match);
    }

    @Nullable
    Object attribute(String ending, AppContext app) {
        return switch (ending) {
            case "request_uri" -> requestUri;
            case "context_path" -> contextPath;
            case "servlet_path" -> servletPath;
            case "path_info" -> pathInfo;
            case "query_string" -> query;
            case "mapping" -> match == null ? null : app.describeMatch(match);
            default -> null;
        };
    }

    PathElements orQuery(@Nullable String otherwise) {
        return query != null
                ? this
                : new PathElements(requestUri, contextPath, servletPath, pathInfo, otherwise, match);
    }

    PathElements withMatch(@Nullable Match<ManagedServlet> other) {
        return new PathElements(requestUri, contextPath, servletPath, pathInfo, query, other);
    }
}
