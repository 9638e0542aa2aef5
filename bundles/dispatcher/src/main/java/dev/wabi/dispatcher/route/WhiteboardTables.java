package dev.wabi.dispatcher.route;

import dev.wabi.api.descriptor.ErrorPage;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.whiteboard.WhiteboardContext;
import dev.wabi.api.whiteboard.WhiteboardFilter;
import dev.wabi.api.whiteboard.WhiteboardServlet;
import dev.wabi.dispatcher.app.WebApp;
import dev.wabi.dispatcher.context.ManagedFilter;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.context.WhiteboardParts;
import dev.wabi.dispatcher.mapping.ErrorPages;
import dev.wabi.dispatcher.mapping.FilterRule;
import dev.wabi.dispatcher.mapping.WelcomeFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.servlet.GenericServlet;
import javax.servlet.Servlet;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Makes the tables of one app from what the whiteboard publishes for it. */
final class WhiteboardTables {
    private static final WelcomeFiles NO_WELCOME_FILES = new WelcomeFiles(List.of(), path -> false);

    private final WebApp app;
    private final boolean hasAliases;
    private final ManagedServlet unmapped;
    private final WaitQueue queue = new WaitQueue();

    /** A servlet keeps its state, such as being unavailable, from one table to the next. */
    private Map<Servlet, ManagedServlet> servlets = Map.of();

    private volatile Map<Object, Long> ids = Map.of();
    private @Nullable WhiteboardContext content;

    /** @param hasAliases whether the app is a context of the Http Service, whose servlets are not the whiteboard's */
    WhiteboardTables(WebApp app, boolean hasAliases) {
        this.app = app;
        this.hasAliases = hasAliases;
        // It answers as its own guard, so that no filter runs where no helper has decided on security.
        unmapped = new ManagedServlet(
                ServletDefinition.of("unmapped", NotFound.class.getName(), Map.of()),
                "container",
                app.servletContext(),
                NotFound::new,
                false,
                (request, response, rest) -> new NotFound().service(request, response));
    }

    WebApp app() {
        return app;
    }

    WaitQueue queue() {
        return queue;
    }

    /** The service's id of a servlet or a filter of the present table; null for any other. */
    @Nullable
    Long idOf(Object part) {
        return ids.get(part);
    }

    /** @param next null if the whiteboard has let go of the app */
    void update(@Nullable WhiteboardContext next) {
        WhiteboardContext before = content;
        if (Objects.equals(before, next)) {
            return;
        }
        // A context of the whiteboard keeps its listener, which is yet to hear of the end of its sessions.
        if (before != null && (next == null ? hasAliases : before.listener() != next.listener())) {
            app.servletContext().listeners().remove(before.listener());
        }
        if (next != null && (before == null || before.listener() != next.listener())) {
            app.servletContext().listeners().add(next.listener());
        }
        content = next;
        Map<Object, Long> nextIds = new HashMap<>();
        Map<Servlet, ManagedServlet> nextServlets = new LinkedHashMap<>();
        Map<String, ManagedServlet> byPattern = new LinkedHashMap<>(Map.of("/", unmapped));
        Map<String, ManagedServlet> byError = new HashMap<>();
        for (WhiteboardServlet servlet : next == null ? List.<WhiteboardServlet>of() : next.servlets()) {
            ManagedServlet managed =
                    Objects.requireNonNullElseGet(servlets.get(servlet.servlet()), () -> manage(servlet));
            nextServlets.put(servlet.servlet(), managed);
            nextIds.put(managed, servlet.id());
            servlet.patterns().forEach(pattern -> byPattern.put(pattern, managed));
            servlet.errors().forEach(error -> byError.put(error, managed));
        }
        List<FilterRule<ManagedFilter>> rules = new ArrayList<>();
        for (WhiteboardFilter filter : next == null ? List.<WhiteboardFilter>of() : next.filters()) {
            ManagedFilter managed = new ManagedFilter(
                    filter.mapping().filterName(),
                    filter.className(),
                    filter.origin(),
                    filter.asyncSupported(),
                    filter.filter());
            nextIds.put(managed, filter.id());
            rules.addAll(FilterRule.inChainOrder(List.of(filter.mapping()), name -> managed));
            filter.regexes()
                    .forEach(regex -> rules.add(new FilterRule<>(
                            managed,
                            FilterRule.Kind.REGEX,
                            regex,
                            filter.mapping().dispatchers())));
        }
        servlets = nextServlets;
        ids = nextIds;
        WhiteboardParts parts = new WhiteboardParts(
                next == null ? null : next.preprocessors(),
                errorPages(byError.keySet()),
                byError,
                hasAliases ? null : unmapped);
        app.contributions()
                .changeOwnTable(own -> hasAliases
                        ? new RoutingTable(own.servlets(), own.byPattern(), rules, own.welcomeFiles(), List.of(), parts)
                        : new RoutingTable(
                                List.copyOf(nextServlets.values()),
                                byPattern,
                                rules,
                                NO_WELCOME_FILES,
                                List.of(),
                                parts));
    }

    private static ManagedServlet manage(WhiteboardServlet servlet) {
        return new ManagedServlet(
                servlet.definition(),
                servlet.definition().origin(),
                servlet.context(),
                servlet::servlet,
                false,
                servlet.guard());
    }

    private static ErrorPages errorPages(Set<String> errors) {
        return new ErrorPages(errors.stream()
                .map(error -> error.matches("\\d{3}")
                        ? new ErrorPage(Integer.valueOf(error), null, error, 0)
                        : new ErrorPage(null, error, error, 0))
                .toList());
    }

    @SuppressWarnings("serial") // Every GenericServlet is Serializable; this one is never serialised.
    private static final class NotFound extends GenericServlet {
        @Override
        public void service(ServletRequest request, ServletResponse response) throws IOException {
            ((HttpServletResponse) response)
                    .sendError(HttpServletResponse.SC_NOT_FOUND, ((HttpServletRequest) request).getRequestURI());
        }
    }
}
