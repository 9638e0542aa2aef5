package dev.wabi.dispatcher.app;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.descriptor.FilterDefinition;
import dev.wabi.api.descriptor.ListenerDefinition;
import dev.wabi.api.descriptor.NamingConfig;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.api.extension.AppExtension;
import dev.wabi.api.extension.Attachment;
import dev.wabi.api.extension.RequestGuard;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.api.security.AddressRules;
import dev.wabi.api.session.SessionFate;
import dev.wabi.api.session.SessionManager;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.AppOptions;
import dev.wabi.dispatcher.context.InitConfig;
import dev.wabi.dispatcher.context.ManagedFilter;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.files.FileCache;
import dev.wabi.dispatcher.mapping.FilterRule;
import dev.wabi.dispatcher.mapping.Throwables;
import dev.wabi.dispatcher.plugin.Contributions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EventListener;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import javax.servlet.Filter;

/** The steps that start an app, in the order of SRV.9.12. Each leaves its undoing behind. */
final class AppStart {
    private final AppDefinition definition;
    private final WebDescriptor descriptor;
    private final EngineServices services;
    private final AppContext context;
    private final Teardown teardown;
    private final List<Attachment> attachments = new ArrayList<>();

    AppStart(AppDefinition definition, EngineServices services) throws AppStartException {
        this.definition = definition;
        this.descriptor = definition.descriptor();
        this.services = services;
        this.context = services.objects()
                .context(
                        definition,
                        AppOptions.of(services.config(), definition),
                        services.bus(),
                        services.dispatchers());
        this.teardown = new Teardown(context.logger());
    }

    WebApp run() throws AppStartException {
        boolean started = false;
        try {
            requireExtensions();
            Contributions contributions = new Contributions(context);
            attachExtensions();
            AppServlets servlets =
                    new AppServlets(context, attachments, services.fileCache(), services.has(AppExtension.JSP));
            // A context listener may already ask for a dispatcher.
            contributions.setOwnTable(servlets.table(List.of()));
            List<ManagedServlet> startOrder = servlets.inStartOrder();
            List<AppPart> listeners = startListeners();
            teardown.add(() -> services.plugins().detach(contributions));
            SessionManager sessions = services.sessions().open(new SessionBridge(context));
            teardown.addSessions(sessions);
            Map<String, ManagedFilter> filters = startFilters();
            contributions.setOwnTable(servlets.table(filterRules(filters)));
            Map<String, String> failedServlets = loadServlets(startOrder);
            teardown.add(contributions::releaseHandlers);
            services.plugins().attach(contributions);
            checkNotInterrupted();
            List<RequestGuard> guards = attachments.stream()
                    .map(Attachment::guard)
                    .filter(Objects::nonNull)
                    .toList();
            started = true;
            return new WebApp(
                    context,
                    new WebApp.Parts(
                            listeners,
                            List.copyOf(filters.values()),
                            new Faults(
                                    context, failedServlets, !services.has(AppExtension.JSP) && servlets.hasJspFiles()),
                            guards),
                    contributions,
                    sessions,
                    teardown,
                    services);
        } catch (RuntimeException | LinkageError failure) {
            throw new AppStartException("The app failed to start: " + Throwables.describe(failure), failure);
        } finally {
            if (!started) {
                teardown.run(SessionFate.KEEP);
            }
        }
    }

    /** Fails closed: what an app declares is never silently left out. */
    private void requireExtensions() throws AppStartException {
        require(
                AppExtension.SECURITY,
                "security constraints",
                !descriptor.security().constraints().isEmpty());
        require(
                AppExtension.SECURITY,
                "a run-as role",
                descriptor.servlets().stream().anyMatch(servlet -> servlet.runAs() != null));
        require(
                AppExtension.SECURITY,
                "address rules",
                !definition.settings().under(AddressRules.PREFIX).isEmpty());
        require(
                AppExtension.JSP,
                "a jsp-file servlet",
                descriptor.servlets().stream().anyMatch(servlet -> servlet.jspFile() != null));
        require(
                AppExtension.NAMING,
                "environment entries or resources",
                !descriptor.naming().equals(NamingConfig.NONE));
    }

    private void require(String extension, String what, boolean declared) throws AppStartException {
        if (declared && !services.has(extension)) {
            throw new AppStartException(
                    "The app declares " + what + ", but the bundle dev.wabi." + extension + " is not running");
        }
    }

    private void attachExtensions() throws AppStartException {
        Path root = context.files().root();
        if (root != null) {
            FileCache cache = services.fileCache();
            teardown.add(() -> cache.forget(root));
        }
        for (AppExtension extension : services.extensions()) {
            Attachment attachment = extension.attach(definition, context);
            if (attachment != null) {
                attachments.add(attachment);
                teardown.add(attachment::detach);
            }
        }
    }

    /** All are made and registered before the first is told, so each hears of attributes that another sets. */
    private List<AppPart> startListeners() throws AppStartException {
        List<ListenerDefinition> declared = new ArrayList<>(descriptor.listeners());
        attachments.forEach(attachment -> declared.addAll(attachment.listeners()));
        Map<String, AppPart> parts = new LinkedHashMap<>();
        List<EventListener> instances = new ArrayList<>();
        for (ListenerDefinition listener : declared) {
            AppPart part = new AppPart(
                    listener.className(),
                    listener.className(),
                    List.of(),
                    AppClasses.origin(listener.line()),
                    "running");
            // As on Tomcat, a class that is named twice is one listener, and one that listens to nothing is harmless.
            if (parts.putIfAbsent(part.name(), part) == null) {
                Object instance = step(
                        "Listener " + part.name(),
                        part.origin(),
                        () -> AppClasses.instantiate(part.className(), Object.class, definition.classLoader()));
                if (instance instanceof EventListener known) {
                    instances.add(known);
                    context.listeners().add(known);
                }
            }
        }
        for (EventListener listener : instances) {
            AppPart part = requireNonNull(parts.get(listener.getClass().getName()));
            step("Listener " + part.name(), part.origin(), () -> {
                // As on Tomcat, one that fails halfway is told too, so that it can end what it began.
                teardown.add(() -> context.listeners().contextDestroyed(listener));
                context.listeners().contextInitialized(listener);
                return listener;
            });
        }
        return List.copyOf(parts.values());
    }

    private Map<String, ManagedFilter> startFilters() throws AppStartException {
        Map<String, ManagedFilter> filters = new LinkedHashMap<>();
        for (FilterDefinition declared : descriptor.filters()) {
            String origin = AppClasses.origin(declared.line());
            Filter filter = step("Filter " + declared.name(), origin, () -> {
                Filter made = AppClasses.instantiate(declared.className(), Filter.class, definition.classLoader());
                made.init(new InitConfig(declared.name(), declared.initParams(), context));
                return made;
            });
            teardown.add(filter::destroy);
            filters.put(
                    declared.name(),
                    new ManagedFilter(
                            declared.name(), declared.className(), origin, declared.asyncSupported(), filter));
        }
        return filters;
    }

    private List<FilterRule<ManagedFilter>> filterRules(Map<String, ManagedFilter> filters) {
        return FilterRule.inChainOrder(
                descriptor.filterMappings(),
                name -> requireNonNull(filters.get(name), () -> "filter " + name + " is mapped but not declared"));
    }

    /** A servlet that fails stays out of service, and the app goes on (SRV.2.3.2.1). */
    private Map<String, String> loadServlets(List<ManagedServlet> startOrder) throws AppStartException {
        startOrder.forEach(servlet -> teardown.add(servlet::destroy));
        Map<String, String> failed = new LinkedHashMap<>();
        for (ManagedServlet servlet : startOrder) {
            checkNotInterrupted();
            try {
                if (servlet.definition().loadOnStartup() >= 0) {
                    step("Servlet " + servlet.name(), servlet.origin(), servlet::load);
                }
            } catch (AppStartException failure) {
                context.logger().error(failure.getMessage(), failure.getCause());
                failed.put(servlet.name(), String.valueOf(failure.getMessage()));
            }
        }
        return Collections.unmodifiableMap(failed);
    }

    private static <T> T step(String part, String origin, Callable<T> appCode) throws AppStartException {
        checkNotInterrupted();
        try {
            return appCode.call();
        } catch (Throwable failure) {
            throw new AppStartException(
                    part + " (" + origin + ") failed to start: " + Throwables.describe(failure),
                    Throwables.forLog(failure));
        }
    }

    private static void checkNotInterrupted() throws AppStartException {
        if (Thread.currentThread().isInterrupted()) {
            throw new AppStartException("The start was interrupted");
        }
    }
}
