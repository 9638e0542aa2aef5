package dev.wabi.dispatcher.app;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.descriptor.FilterDefinition;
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
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.files.FileCache;
import dev.wabi.dispatcher.injection.AnnotationInjector;
import dev.wabi.dispatcher.mapping.FilterRule;
import dev.wabi.dispatcher.mapping.Throwables;
import dev.wabi.dispatcher.plugin.Contributions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.servlet.Filter;
import javax.servlet.ServletException;

/** The steps that start an app, in the order of SRV.9.12. Each leaves its undoing behind. */
final class AppStart {
    private final AppDefinition definition;

    private final EngineServices services;
    private final AppContext context;
    private final Teardown teardown;
    private final Registrations registrations;
    private final List<Attachment> attachments = new ArrayList<>();
    private final Map<String, ManagedFilter> filters = new LinkedHashMap<>();
    private final Set<ManagedServlet> startedServlets = new HashSet<>();
    private final Map<String, String> failedServlets = new LinkedHashMap<>();

    AppStart(AppDefinition definition, EngineServices services) throws AppStartException {
        this.definition = definition;

        this.services = services;
        this.context = services.objects()
                .context(
                        definition,
                        AppOptions.of(services.config(), definition),
                        services.bus(),
                        services.dispatchers());
        this.teardown = new Teardown(context.logger());
        this.registrations =
                services.objects().registrations(context, services.sessions().defaultTimeoutMinutes());
    }

    WebApp run() throws AppStartException {
        boolean started = false;
        try {
            requireExtensions();
            Contributions contributions = new Contributions(context);
            attachExtensions();
            readAnnotations();
            AppServlets servlets = new AppServlets(
                    context, attachments, registrations, services.fileCache(), services.has(AppExtension.JSP));
            // A context listener may already ask for a dispatcher.
            RoutingTable declared = servlets.table(List.of());
            contributions.setOwnTable(declared);
            teardown.add(registrations::release);
            List<AppPart> listeners = new ArrayList<>(registrations.runInitializers(declared));
            listeners.addAll(new ListenerStart(context, registrations, teardown).run(attachments));
            teardown.add(() -> services.plugins().detach(contributions));
            takeAmendments();
            SessionManager sessions = services.sessions().open(new SessionBridge(context));
            teardown.addSessions(sessions);
            startFiltersAndServlets(servlets, contributions);
            for (Attachment attachment : attachments) {
                attachment.complete(context.definition());
            }
            registrations.close(attachments);
            teardown.add(contributions::releaseHandlers);
            services.plugins().attach(contributions);
            StartStep.checkNotInterrupted();
            List<RequestGuard> guards = attachments.stream()
                    .map(Attachment::guard)
                    .filter(Objects::nonNull)
                    .toList();
            started = true;
            return new WebApp(
                    context,
                    new AppParts(
                            listeners,
                            List.copyOf(filters.values()),
                            new Faults(
                                    context,
                                    contributions,
                                    Collections.unmodifiableMap(failedServlets),
                                    !services.has(AppExtension.JSP) && servlets.hasJspFiles()),
                            guards,
                            registrations.settings()),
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
        WebDescriptor descriptor = context.definition().descriptor();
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
        for (Path root : context.files().roots()) {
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

    /** Those that Servlet 2.5 brings. */
    private void readAnnotations() throws AppStartException {
        if (ApiLevel.running().isAbove(ApiLevel.SERVLET_2_4)) {
            context.useInjector(new AnnotationInjector(definition.descriptor(), attachments, context.logger()));
            redefine(definition);
        }
    }

    /** Filters and servlets may add further ones in their init, as they can on Tomcat. */
    private void startFiltersAndServlets(AppServlets servlets, Contributions contributions) throws AppStartException {
        do {
            servlets.update();
            startFilters();
            contributions.setOwnTable(servlets.table(filterRules()));
            loadServlets(servlets.inStartOrder());
        } while (takeAmendments());
    }

    private boolean takeAmendments() throws AppStartException {
        AppDefinition amended = registrations.takeAmendments();
        if (amended != null) {
            redefine(amended);
        }
        return amended != null;
    }

    private void redefine(AppDefinition amended) throws AppStartException {
        context.redefine(RoleAnnotations.addTo(amended), context.options().following(services.config(), amended));
        requireExtensions();
    }

    private void startFilters() throws AppStartException {
        for (FilterDefinition declared : context.definition().descriptor().filters()) {
            if (!filters.containsKey(declared.name())) {
                Filter filter = StartStep.run("Filter " + declared.name(), declared.origin(), () -> start(declared));
                teardown.add(filter::destroy);
                filters.put(
                        declared.name(),
                        new ManagedFilter(
                                declared.name(),
                                declared.className(),
                                declared.origin(),
                                declared.asyncSupported(),
                                filter));
            }
        }
    }

    private Filter start(FilterDefinition declared) throws ServletException {
        Filter given = registrations.filter(declared.name());
        if (given == null && declared.className().isEmpty()) {
            throw new ServletException("It has no class");
        }
        Filter filter = given != null ? given : AppClasses.filter(declared.className(), definition.classLoader());
        if (given == null) {
            context.inject(filter);
            teardown.add(() -> context.release(filter));
        }
        filter.init(new InitConfig(declared.name(), declared.initParams(), context));
        return filter;
    }

    private List<FilterRule<ManagedFilter>> filterRules() {
        return FilterRule.inChainOrder(
                context.definition().descriptor().filterMappings(),
                name -> requireNonNull(filters.get(name), () -> "filter " + name + " is mapped but not declared"));
    }

    /** A servlet that fails stays out of service, and the app goes on (SRV.2.3.2.1). */
    private void loadServlets(List<ManagedServlet> startOrder) throws AppStartException {
        List<ManagedServlet> fresh = new ArrayList<>(startOrder);
        fresh.removeIf(startedServlets::contains);
        startedServlets.addAll(fresh);
        fresh.forEach(servlet -> teardown.add(servlet::destroy));
        for (ManagedServlet servlet : fresh) {
            StartStep.checkNotInterrupted();
            try {
                if (servlet.definition().loadOnStartup() >= 0) {
                    StartStep.run("Servlet " + servlet.name(), servlet.origin(), servlet::load);
                }
            } catch (AppStartException failure) {
                context.logger().error(failure.getMessage(), failure.getCause());
                failedServlets.put(servlet.name(), String.valueOf(failure.getMessage()));
            }
        }
    }
}
