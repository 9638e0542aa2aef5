package dev.wabi.dispatcher.route;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.descriptor.UrlPattern;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.api.runtime.Explanation;
import dev.wabi.api.whiteboard.WhiteboardReport;
import dev.wabi.dispatcher.app.WebApp;
import dev.wabi.dispatcher.context.ManagedFilter;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.context.WhiteboardParts;
import dev.wabi.dispatcher.mapping.FilterRule;
import dev.wabi.dispatcher.mapping.HiddenFolders;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Walks the tables as a request would, and writes down each decision. */
final class Explainer {
    private final String method;
    private final DispatcherType type;
    private final List<Explanation.Step> steps = new ArrayList<>();

    Explainer(String method, DispatcherType type) {
        this.method = method;
        this.type = type;
    }

    Explanation explain(Routes routes, @Nullable WhiteboardReport whiteboard, String target) {
        String raw = target.split("[?#]", 2)[0];
        RequestPath parsed = RequestPath.parseWithEncodedSlashes(raw);
        String path = parsed.decoded();
        if (!path.equals(raw)) {
            note("path", path, "decoded and normalised from " + raw);
        }
        Routes.Found found = routes.find(path);
        if (found == null) {
            note(
                    "app",
                    "none",
                    "no context path or alias is a prefix of the path: " + (routes.isComplete() ? 404 : 503));
        } else if (found.route() instanceof Route.Whiteboard route) {
            WebApp app = route.context().app();
            note(
                    "app",
                    "whiteboard context " + app.servletContext().getServletContextName(),
                    "at " + ContextPaths.display(found.contextPath())
                            + ", the first that has a pattern for the path (140.2)");
            inside(app, found.pathInApp(parsed), null);
        } else if (found.route() instanceof Route.Alias alias) {
            note(
                    "app",
                    "Http Service alias " + ContextPaths.display(alias.stem()),
                    "the longest alias or context path that matches");
            inside(alias.app(), found.pathInApp(parsed), alias.stem());
        } else {
            note("app", ContextPaths.display(found.contextPath()), "the longest context path that matches");
            if (found.route() instanceof Route.Serving serving) {
                inside(serving.app(), found.pathInApp(parsed), null);
            } else {
                note("answer", found.route() instanceof Route.Held ? "held" : "503", "the app is not running just now");
            }
        }
        if (whiteboard != null) {
            whiteboard.entries().forEach(entry -> noteIfUnused(entry, path));
        }
        return new Explanation(steps);
    }

    /** A service that is in no context may have been meant for any, so its patterns are tried at every depth. */
    private void noteIfUnused(WhiteboardReport.Entry entry, String path) {
        AppPart service = entry.part();
        boolean matches = IntStream.rangeClosed(0, path.length())
                .filter(at -> at == path.length() || path.charAt(at) == '/')
                .filter(at ->
                        entry.contextPath() == null || path.substring(0, at).equals(entry.contextPath()))
                .anyMatch(at -> service.mappings().stream()
                        .anyMatch(pattern -> UrlPattern.parse(pattern).matches(path.substring(at))));
        if (matches && !service.state().equals(WhiteboardReport.RUNNING)) {
            note("not used", service.name(), "from " + service.origin() + ", " + service.state());
        }
    }

    private void inside(WebApp app, RequestPath asked, @Nullable String alias) {
        String path = asked.as(app.servletContext().options().encodedSlash());
        RoutingTable table = app.servletContext().routing().table();
        boolean fromClient = type == DispatcherType.REQUEST;
        if (path.isEmpty() && !table.servesBarePath()) {
            note("answer", "302", "the bare context path is redirected to its root folder");
            return;
        }
        if (!table.missingPlugins().isEmpty()) {
            note("answer", "503", "required plugins are missing: " + String.join(", ", table.missingPlugins()));
            return;
        }
        Match<ManagedServlet> match = Objects.requireNonNullElseGet(
                alias == null ? null : table.resolveAlias(alias, path), () -> table.resolve(path));
        if (match.welcome()) {
            note("welcome file", match.path(), "the first in the list that is a file or has a servlet (SRV.9.10)");
        }
        if (fromClient && HiddenFolders.cover(asked.decoded())) {
            note("answer", "404", "this folder is hidden from clients, and open to dispatch (SRV.9.5)");
            return;
        }
        if (fromClient && table.evadesFilter(match, asked)) {
            note("answer", "400", "with its escapes passed through, the path would get round a filter");
            return;
        }
        servlet(match);
        if (fromClient) {
            constraints(
                    app,
                    Stream.of(path, match.path(), asked.decoded()).distinct().toList());
        }
        WhiteboardParts whiteboard = table.whiteboard();
        if (fromClient && whiteboard != null && whiteboard.preprocessors() != null) {
            note("preprocessors", "all", "they come first; web:plugins lists them");
        }
        if (match.servlet().guard() != null && type != DispatcherType.ERROR) {
            note("security", "handleSecurity", "the context decides before any filter runs");
        }
        filters(table.filters().chain(type, match.path(), match.servlet().name()));
    }

    private void servlet(Match<ManagedServlet> match) {
        String rule = switch (match.pattern().kind()) {
            case EXACT -> "exact match";
            case PREFIX -> "longest path prefix";
            case EXTENSION -> "extension match, as no path matches";
            case DEFAULT -> "default servlet, as no other pattern matches";
        };
        note("mapping", match.pattern().text(), rule + " (SRV.11.1)");
        AppPart servlet = match.servlet().describe(List.of());
        note("servlet", servlet.name(), servlet.className() + " from " + servlet.origin() + ", " + servlet.state());
        note(
                "servlet path",
                '"' + match.servletPath() + '"',
                match.pathInfo() == null ? "no path info" : "path info " + match.pathInfo());
    }

    private void constraints(WebApp app, List<String> paths) {
        int before = steps.size();
        for (String path : paths) {
            app.guards()
                    .forEach(guard ->
                            guard.explain(method, path).forEach(rule -> note("constraint", method + " " + path, rule)));
        }
        if (steps.size() == before) {
            note("constraint", "none", "no security constraint covers " + method + " here");
        }
    }

    private void filters(List<FilterRule<ManagedFilter>> chain) {
        chain.forEach(rule -> note(
                "filter",
                rule.filter().name(),
                rule.describe() + ", from " + rule.filter().origin()));
        if (chain.isEmpty()) {
            note("filter", "none", "no filter is mapped to this for " + type);
        }
    }

    private void note(String subject, String outcome, String reason) {
        steps.add(new Explanation.Step(subject, outcome, reason));
    }
}
