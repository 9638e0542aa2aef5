package dev.wabi.servlet4.context;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.descriptor.DescriptorAmendment;
import dev.wabi.api.descriptor.JspConfig;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.api.event.ListenerBus;
import dev.wabi.api.extension.Authenticator;
import dev.wabi.dispatcher.app.AppClasses;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.AppOptions;
import dev.wabi.dispatcher.context.Dispatchers;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.syntax.MediaType;
import dev.wabi.servlet4.registration.AppRegistrations;
import java.util.EnumSet;
import java.util.EventListener;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import javax.servlet.Filter;
import javax.servlet.FilterRegistration;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import javax.servlet.ServletRegistration;
import javax.servlet.SessionCookieConfig;
import javax.servlet.SessionTrackingMode;
import javax.servlet.SingleThreadModel;
import javax.servlet.descriptor.JspConfigDescriptor;
import org.jspecify.annotations.Nullable;

/** The ServletContext on Servlet 4.0. */
public final class Servlet4Context extends AppContext {
    private static final String TRACKING_MODES = "trackingModes";

    private final AppRegistrations registrations = new AppRegistrations(this);
    private final SessionCookieConfig sessionCookie = new SessionCookieSettings(this);
    private volatile int defaultSessionMinutes;

    public Servlet4Context(AppDefinition definition, AppOptions options, ListenerBus bus, Dispatchers dispatchers) {
        super(definition, options, bus, dispatchers);
    }

    /** Called once, as the app begins to start. */
    public AppRegistrations openRegistrations(int containerSessionMinutes) {
        defaultSessionMinutes = containerSessionMinutes;
        return registrations;
    }

    /** Null while the security bundle is not running. */
    public @Nullable Authenticator authenticator() {
        return registrations.authenticator();
    }

    @Override
    public Object describeMatch(Match<ManagedServlet> match) {
        return MatchedMapping.of(match);
    }

    @Override
    public int getEffectiveMajorVersion() {
        return Integer.parseInt(definition().descriptor().version().substring(0, 1));
    }

    @Override
    public int getEffectiveMinorVersion() {
        return Integer.parseInt(definition().descriptor().version().substring(2));
    }

    @Override
    public ClassLoader getClassLoader() {
        return definition().classLoader();
    }

    @Override
    public String getVirtualServerName() {
        return "Wabi/localhost";
    }

    @Override
    public @Nullable String getInitParameter(@Nullable String name) {
        return super.getInitParameter(requireNonNull(name, "name"));
    }

    @Override
    public boolean setInitParameter(String name, @Nullable String value) {
        requireNonNull(name, "name");
        registrations.phase().change();
        WebDescriptor descriptor = definition().descriptor();
        Map<String, String> parameters = new LinkedHashMap<>(descriptor.contextParams());
        boolean absent = parameters.putIfAbsent(name, requireNonNull(value, "value")) == null;
        amend(descriptor.with(parameters, descriptor.naming()));
        return absent;
    }

    @Override
    public @Nullable String getRequestCharacterEncoding() {
        return definition().descriptor().requestEncoding();
    }

    @Override
    public void setRequestCharacterEncoding(@Nullable String name) {
        amend("requestEncoding", name, descriptor -> descriptor.requestEncoding(checkedEncoding(name)));
    }

    @Override
    public @Nullable String getResponseCharacterEncoding() {
        return definition().descriptor().responseEncoding();
    }

    @Override
    public void setResponseCharacterEncoding(@Nullable String name) {
        amend("responseEncoding", name, descriptor -> descriptor.responseEncoding(checkedEncoding(name)));
    }

    @Override
    public ServletRegistration.@Nullable Dynamic addServlet(String name, String className) {
        return registrations.servlets().add(name, className, null, null);
    }

    @Override
    @SuppressWarnings("deprecation") // The API names this very interface.
    public ServletRegistration.@Nullable Dynamic addServlet(String name, Servlet servlet) {
        if (servlet instanceof SingleThreadModel) {
            throw new IllegalArgumentException("A SingleThreadModel servlet cannot be added as an instance");
        }
        return registrations.servlets().add(name, servlet.getClass().getName(), servlet, null);
    }

    @Override
    public ServletRegistration.@Nullable Dynamic addServlet(String name, Class<? extends Servlet> type) {
        return addServlet(name, type.getName());
    }

    @Override
    public ServletRegistration.@Nullable Dynamic addJspFile(String name, @Nullable String file) {
        if (file == null || file.isEmpty()) {
            throw new IllegalArgumentException("The servlet " + name + " needs a JSP file");
        }
        return registrations.servlets().add(name, null, null, file.startsWith("/") ? file : "/" + file);
    }

    @Override
    public <T extends Servlet> T createServlet(Class<T> type) throws ServletException {
        return registrations.create(type);
    }

    @Override
    public @Nullable ServletRegistration getServletRegistration(String name) {
        return getServletRegistrations().get(name);
    }

    @Override
    public Map<String, ? extends ServletRegistration> getServletRegistrations() {
        return registrations.servlets().registrations();
    }

    @Override
    public FilterRegistration.@Nullable Dynamic addFilter(String name, String className) {
        return registrations.filters().add(name, className, null);
    }

    @Override
    public FilterRegistration.@Nullable Dynamic addFilter(String name, Filter filter) {
        return registrations.filters().add(name, filter.getClass().getName(), filter);
    }

    @Override
    public FilterRegistration.@Nullable Dynamic addFilter(String name, Class<? extends Filter> type) {
        return addFilter(name, type.getName());
    }

    @Override
    public <T extends Filter> T createFilter(Class<T> type) throws ServletException {
        return registrations.create(type);
    }

    @Override
    public @Nullable FilterRegistration getFilterRegistration(String name) {
        return getFilterRegistrations().get(name);
    }

    @Override
    public Map<String, ? extends FilterRegistration> getFilterRegistrations() {
        return registrations.filters().registrations();
    }

    @Override
    public void addListener(String className) {
        registrations.phase().change();
        Class<?> type = AppClasses.find(className, getClassLoader());
        if (type == null) {
            throw new IllegalArgumentException("The listener " + className + " cannot be loaded");
        }
        AppRegistrations.requireListener(type);
        addListener(type.asSubclass(EventListener.class));
    }

    @Override
    public void addListener(Class<? extends EventListener> type) {
        registrations.checkListener(type);
        try {
            registrations.addListener(registrations.create(type));
        } catch (ServletException failure) {
            throw new IllegalArgumentException("The listener " + type.getName() + " cannot be made", failure);
        }
    }

    @Override
    public <T extends EventListener> void addListener(T listener) {
        registrations.addListener(listener);
    }

    @Override
    public <T extends EventListener> T createListener(Class<T> type) throws ServletException {
        AppRegistrations.requireListener(type);
        return registrations.create(type);
    }

    @Override
    public void declareRoles(String... roles) {
        registrations.declareRoles(roles);
    }

    @Override
    public @Nullable JspConfigDescriptor getJspConfigDescriptor() {
        JspConfig config = definition().descriptor().jsp();
        return config.taglibs().isEmpty() && config.groups().isEmpty() ? null : new JspConfigView(config);
    }

    @Override
    public SessionCookieConfig getSessionCookieConfig() {
        return sessionCookie;
    }

    @Override
    public Set<SessionTrackingMode> getDefaultSessionTrackingModes() {
        return EnumSet.of(SessionTrackingMode.COOKIE, SessionTrackingMode.URL);
    }

    @Override
    public Set<SessionTrackingMode> getEffectiveSessionTrackingModes() {
        Set<SessionTrackingMode> modes = getDefaultSessionTrackingModes();
        definition()
                .setting(TRACKING_MODES)
                .ifPresent(named ->
                        modes.removeIf(mode -> !named.toUpperCase(Locale.ROOT).contains(mode.name())));
        return modes;
    }

    @Override
    public void setSessionTrackingModes(Set<SessionTrackingMode> modes) {
        registrations.phase().change();
        if (modes.contains(SessionTrackingMode.SSL)) {
            throw new IllegalArgumentException("Wabi does not track sessions by their TLS session");
        }
        changeSetting(
                TRACKING_MODES,
                modes.isEmpty() ? "NONE" : modes.stream().map(Enum::name).collect(Collectors.joining(",")));
    }

    @Override
    public int getSessionTimeout() {
        return requireNonNullElse(definition().descriptor().sessionTimeoutMinutes(), defaultSessionMinutes);
    }

    @Override
    public void setSessionTimeout(int minutes) {
        registrations.phase().changeBeforeFilters();
        amend("sessionTimeoutMinutes", minutes, descriptor -> descriptor.sessionTimeoutMinutes(minutes));
    }

    /** Changes one of the app's settings, unless the operator has set it. */
    void changeSetting(String key, String value) {
        registrations.phase().change();
        redefine(definition().with(definition().settings().withDefault(key, value)), options());
        registrations.noteSetting(key, value, !definition().settings().get(key).equals(Optional.of(value)));
    }

    private void amend(String key, @Nullable Object value, UnaryOperator<DescriptorAmendment> change) {
        registrations.phase().change();
        amend(change.apply(definition().descriptor().amend()).build());
        registrations.noteSetting(key, String.valueOf(value), false);
    }

    /** The options follow when the start takes the amendments. */
    private void amend(WebDescriptor descriptor) {
        redefine(definition().with(descriptor), options());
    }

    private static @Nullable String checkedEncoding(@Nullable String name) {
        if (name != null && MediaType.charsetOrNull(name) == null) {
            throw new IllegalArgumentException("This JVM has no encoding named " + name);
        }
        return name;
    }
}
