package dev.wabi.dispatcher.context;

import dev.wabi.api.app.ServletGuard;
import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.descriptor.UrlPattern;
import dev.wabi.dispatcher.mapping.FilterRegistry;
import dev.wabi.dispatcher.mapping.FilterRule;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.mapping.ServletMappings;
import dev.wabi.dispatcher.mapping.WelcomeFiles;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.servlet.FilterChain;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * An app's servlets and filters at one moment. A request reads one table for all its dispatches, without locks, so it
 * never sees half a change.
 */
public final class RoutingTable {
    public static final String DEFAULT_SERVLET = "default";
    public static final String JSP_SERVLET = "jsp";

    private final Map<String, ManagedServlet> byName = new LinkedHashMap<>();
    private final Map<String, ManagedServlet> byPattern;
    private final ServletMappings<ManagedServlet> mappings;
    private final FilterRegistry<ManagedFilter> filters;
    private final boolean filtered;
    private final WelcomeFiles welcomeFiles;
    private final List<String> missingPlugins;
    private final @Nullable WhiteboardParts whiteboard;

    /** @param servlets of two with one name, the first is the one that the name reaches */
    public RoutingTable(
            List<ManagedServlet> servlets,
            Map<String, ManagedServlet> byPattern,
            List<FilterRule<ManagedFilter>> filterRules,
            WelcomeFiles welcomeFiles,
            List<String> missingPlugins) {
        this(servlets, byPattern, filterRules, welcomeFiles, missingPlugins, null);
    }

    public RoutingTable(
            List<ManagedServlet> servlets,
            Map<String, ManagedServlet> byPattern,
            List<FilterRule<ManagedFilter>> filterRules,
            WelcomeFiles welcomeFiles,
            List<String> missingPlugins,
            @Nullable WhiteboardParts whiteboard) {
        this.whiteboard = whiteboard;
        servlets.forEach(servlet -> byName.putIfAbsent(servlet.name(), servlet));
        this.byPattern = Collections.unmodifiableMap(new LinkedHashMap<>(byPattern));
        this.mappings = new ServletMappings<>(byPattern);
        this.filters = new FilterRegistry<>(filterRules);
        this.filtered = !filterRules.isEmpty();
        this.welcomeFiles = welcomeFiles;
        this.missingPlugins = List.copyOf(missingPlugins);
    }

    public Match<ManagedServlet> resolve(String path) {
        Match<ManagedServlet> match = welcomeFiles.resolve(path, mappings, ManagedServlet::servesFiles);
        // Who writes a plugin cannot know the lists of all apps that it joins.
        return match.servlet().isPluginFolder() && path.endsWith("/")
                ? welcomeFiles.withDefaultsLast().resolve(path, mappings, ManagedServlet::servesFiles)
                : match;
    }

    /** As on Tomcat, a servlet on every path gets the bare context path too: a redirect would lose a POST's body. */
    public boolean servesBarePath() {
        ManagedServlet servlet = byPattern.get("/*");
        return servlet != null ? !servlet.servesFiles() : whiteboard != null && !byPattern.containsKey("");
    }

    /** False only in a context of the whiteboard, which has no servlet for the paths that no pattern matches. */
    public boolean isMapped(Match<ManagedServlet> match) {
        return whiteboard == null || match.servlet() != whiteboard.unmapped();
    }

    public @Nullable WhiteboardParts whiteboard() {
        return whiteboard;
    }

    /** For a request that the router has given to an alias; null if this table does not have it. */
    public @Nullable Match<ManagedServlet> resolveAlias(String stem, String path) {
        UrlPattern pattern = UrlPattern.parse(stem + "/*");
        ManagedServlet servlet = byPattern.get(pattern.text());
        return servlet == null ? null : new Match<>(servlet, pattern, path, false);
    }

    /** Whether a path whose escapes are passed through misses a filter that it would meet if it were decoded. */
    public boolean evadesFilter(Match<ManagedServlet> match, RequestPath asked) {
        if (asked.escaped().equals(asked.decoded()) || !match.path().startsWith(asked.escaped())) {
            return false;
        }
        String decoded =
                asked.decoded() + match.path().substring(asked.escaped().length());
        return !filtersOf(match.path(), match.servlet()).containsAll(filtersOf(decoded, match.servlet()));
    }

    private List<ManagedFilter> filtersOf(String path, ManagedServlet servlet) {
        return filters.chain(DispatcherType.REQUEST, path, servlet.name()).stream()
                .map(FilterRule::filter)
                .toList();
    }

    public @Nullable ManagedServlet named(String name) {
        return byName.get(name);
    }

    /** Passes a request through the filters of one dispatch to its servlet. The path is null in a named dispatch. */
    public void invoke(
            DispatcherType type,
            @Nullable String path,
            ManagedServlet servlet,
            ServletRequest request,
            ServletResponse response,
            AsyncSupport async)
            throws ServletException, IOException {
        // As on Tomcat, no filter runs for a servlet that cannot be loaded.
        servlet.load();
        FilterChain chain =
                new Chain(filtered ? filters.chain(type, path, servlet.name()) : List.of(), 0, servlet, async);
        ServletGuard guard = servlet.guard();
        if (guard != null) {
            chain = new GuardedChain(guard, chain);
        }
        ServletGuard preprocessors =
                whiteboard == null || type != DispatcherType.REQUEST ? null : whiteboard.preprocessors();
        if (preprocessors == null) {
            chain.doFilter(request, response);
        } else {
            preprocessors.admit((HttpServletRequest) request, (HttpServletResponse) response, chain);
        }
    }

    public List<ManagedServlet> servlets() {
        return List.copyOf(byName.values());
    }

    public Map<String, ManagedServlet> byPattern() {
        return byPattern;
    }

    public FilterRegistry<ManagedFilter> filters() {
        return filters;
    }

    public WelcomeFiles welcomeFiles() {
        return welcomeFiles;
    }

    /** Required contributions that are not in this table. While there are any, it serves nothing. */
    public List<String> missingPlugins() {
        return missingPlugins;
    }
}
