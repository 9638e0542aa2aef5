package dev.wabi.servlet4.registration;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.descriptor.JasperOptions;
import dev.wabi.api.descriptor.SecurityConfig;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.api.extension.Attachment;
import dev.wabi.api.extension.Authenticator;
import dev.wabi.api.runtime.AppDetails;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.dispatcher.app.AppClasses;
import dev.wabi.dispatcher.app.Registrations;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.RoutingTable;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EventListener;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.servlet.Filter;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextAttributeListener;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.ServletRequestAttributeListener;
import javax.servlet.ServletRequestListener;
import javax.servlet.http.HttpSessionAttributeListener;
import javax.servlet.http.HttpSessionIdListener;
import javax.servlet.http.HttpSessionListener;
import org.jspecify.annotations.Nullable;

/** All that one app's code registers, as the dispatcher takes it in. */
public final class AppRegistrations implements Registrations {
    private static final List<Class<?>> LISTENER_KINDS = List.of(
            ServletContextListener.class,
            ServletContextAttributeListener.class,
            ServletRequestListener.class,
            ServletRequestAttributeListener.class,
            HttpSessionListener.class,
            HttpSessionAttributeListener.class,
            HttpSessionIdListener.class);

    private final AppContext context;
    private final SecurityConfig declaredSecurity;
    private final Map<String, String> declaredJspOptions;
    private final RegistrationPhase phase;
    private final RegisteredServlets servlets;
    private final RegisteredFilters filters;
    private final List<AddedListener> listeners = new CopyOnWriteArrayList<>();
    private final Set<String> roles = new HashSet<>();
    private final Map<String, AppDetails.CodeSetting> settings = new TreeMap<>();

    /** What the container has made and injected at the app's request, the last first. */
    private final Deque<Object> created = new ConcurrentLinkedDeque<>();

    private volatile @Nullable Authenticator authenticator;

    public AppRegistrations(AppContext context) {
        WebDescriptor descriptor = context.definition().descriptor();
        this.context = context;
        this.declaredSecurity = descriptor.security();
        this.declaredJspOptions = JasperOptions.declaredIn(descriptor);
        this.phase =
                new RegistrationPhase(ContextPaths.display(context.definition().contextPath()));
        this.servlets = new RegisteredServlets(phase);
        this.filters = new RegisteredFilters(phase, descriptor);
    }

    public RegistrationPhase phase() {
        return phase;
    }

    public RegisteredServlets servlets() {
        return servlets;
    }

    public RegisteredFilters filters() {
        return filters;
    }

    /** Null while the security bundle is not running. */
    public @Nullable Authenticator authenticator() {
        return authenticator;
    }

    public <T> T create(Class<T> type) throws ServletException {
        T instance = AppClasses.instantiate(type.getName(), type, type.getClassLoader());
        context.inject(instance);
        if (!phase.isClosed()) {
            created.push(instance);
        }
        return instance;
    }

    public static void requireListener(Class<?> type) {
        if (LISTENER_KINDS.stream().noneMatch(kind -> kind.isAssignableFrom(type))) {
            throw new IllegalArgumentException(type.getName() + " is no kind of listener that a context can have");
        }
    }

    /** Refuses a listener before it is made. */
    public void checkListener(Class<?> type) {
        phase.change();
        requireListener(type);
        if (ServletContextListener.class.isAssignableFrom(type) && !phase.isInInitializer()) {
            throw new IllegalArgumentException(
                    type.getName() + " is a ServletContextListener, which only a ServletContainerInitializer can add");
        }
    }

    public void addListener(EventListener listener) {
        checkListener(listener.getClass());
        listeners.add(new AddedListener(listener, CallingCode.origin()));
        context.listeners().add(listener);
    }

    public void declareRoles(String... names) {
        phase.change();
        if (Stream.of(PartRegistration.require(names, "The list of roles"))
                .anyMatch(name -> name == null || name.isEmpty())) {
            throw new IllegalArgumentException("A role needs a name");
        }
        roles.addAll(List.of(names));
    }

    /** Keeps for the console who has set what. */
    public void noteSetting(String key, String value, boolean overruled) {
        settings.put(key, new AppDetails.CodeSetting(key, value, CallingCode.origin(), overruled));
    }

    @Override
    public List<AppDetails.CodeSetting> settings() {
        return List.copyOf(settings.values());
    }

    @Override
    public List<AppPart> runInitializers(RoutingTable declared) throws AppStartException {
        servlets.declare(context.definition().descriptor(), declared);
        List<AppPart> initializers = Initializers.run(context);
        phase.endInitializers();
        return initializers;
    }

    @Override
    public List<AddedListener> listeners() {
        return List.copyOf(listeners);
    }

    @Override
    public ServletContext restrict(ServletContext full) {
        return RestrictedContext.of(full);
    }

    @Override
    public @Nullable AppDefinition takeAmendments() {
        if (!phase.takeChanges()) {
            return null;
        }
        servlets.all().stream().filter(servlet -> !servlet.isStarted()).forEach(this::start);
        AppDefinition app = context.definition();
        return app.with(app.descriptor()
                .amend()
                .servlets(servlets.definitions(), servlets.mappings())
                .filters(filters.start(), filters.mappings())
                .security(security())
                .build());
    }

    private void start(RegisteredServlet servlet) {
        servlet.markStarted();
        AppDefinition app = context.definition();
        Servlet given = servlet.instance();
        Class<?> type = given != null ? given.getClass() : AppClasses.find(servlet.getClassName(), app.classLoader());
        if (type != null) {
            boolean madeByContainer = given == null || created.stream().anyMatch(made -> made == given);
            servlet.readAnnotations(type, app.descriptor().metadataComplete(), madeByContainer, context.logger());
        }
    }

    /** A role that a servlet's constraints or run-as name is declared by that. */
    private SecurityConfig security() {
        List<SecurityConfig.Constraint> constraints = new ArrayList<>(declaredSecurity.constraints());
        Set<String> declared = new HashSet<>(roles);
        declared.addAll(context.definition().descriptor().security().roles());
        for (RegisteredServlet servlet : servlets.all()) {
            Optional.ofNullable(servlet.getRunAsRole()).ifPresent(declared::add);
            for (SecurityConfig.Constraint constraint : servlet.constraints(declaredSecurity.denyUncoveredMethods())) {
                constraints.add(constraint);
                Stream.ofNullable(constraint.roles())
                        .flatMap(Set::stream)
                        .filter(role -> !role.equals("*") && !role.equals("**"))
                        .forEach(declared::add);
            }
        }
        return new SecurityConfig(
                constraints, declaredSecurity.login(), declared, declaredSecurity.denyUncoveredMethods());
    }

    @Override
    public @Nullable Servlet servlet(String name) {
        return servlets.instance(name);
    }

    @Override
    public @Nullable Filter filter(String name) {
        return filters.instance(name);
    }

    @Override
    public void close(List<Attachment> attachments) {
        phase.close();
        if (!JasperOptions.declaredIn(context.definition().descriptor()).equals(declaredJspOptions)) {
            context.logger()
                    .warn(
                            "The JSP options that the app's code has set are ignored: set them in web.xml, or as jsp.option.NAME");
        }
        authenticator = attachments.stream()
                .map(Attachment::authenticator)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    @Override
    public void release() {
        created.forEach(context::release);
    }
}
