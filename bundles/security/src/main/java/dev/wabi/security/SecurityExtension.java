package dev.wabi.security;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.descriptor.SecurityConfig;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.extension.AppExtension;
import dev.wabi.api.extension.Attachment;
import dev.wabi.api.extension.RequestGuard;
import dev.wabi.api.http.HttpEndpoint;
import dev.wabi.api.http.Origin;
import dev.wabi.api.security.AddressRules;
import dev.wabi.api.security.Realm;
import dev.wabi.security.constraint.Constraints;
import dev.wabi.security.login.LoginThrottle;
import dev.wabi.security.login.Mechanism;
import dev.wabi.security.login.Mechanisms;
import dev.wabi.security.login.Verifier;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each app that asks for it a guard, and its run-as servlets their identity. */
@Component(configurationPid = "dev.wabi.security")
@Designate(ocd = SecuritySettings.class)
public final class SecurityExtension implements AppExtension {
    private static final Logger LOG = LoggerFactory.getLogger(SecurityExtension.class);

    /** Sorted by the component runtime, the best ranked last. */
    @Reference
    private volatile List<Map.Entry<Map<String, Object>, Realm>> realms = List.of();

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable HttpEndpoint endpoint;

    private final SecuritySettings settings;
    private final LoginThrottle throttle;

    @Activate
    public SecurityExtension(SecuritySettings settings) {
        this.settings = settings;
        throttle = new LoginThrottle(settings.freeFailures(), settings.maxWaitSeconds(), InstantSource.system());
    }

    @Override
    public String name() {
        return SECURITY;
    }

    @Override
    public @Nullable Attachment attach(AppDefinition app, ServletContext context) throws AppStartException {
        SecurityConfig config = app.descriptor().security();
        boolean guarded = !config.constraints().isEmpty() || config.login() != null;
        AddressRules addresses = new AddressRules(app.settings());
        if (!guarded
                && addresses.isEmpty()
                && app.descriptor().servlets().stream().allMatch(servlet -> servlet.runAs() == null)) {
            return null;
        }
        RequestGuard constraints = guarded ? guard(app, context) : null;
        RequestGuard guard = addresses.isEmpty() ? constraints : new AddressGuard(addresses, constraints);
        return new Attachment() {
            @Override
            public @Nullable RequestGuard guard() {
                return guard;
            }

            @Override
            public Servlet decorate(ServletDefinition definition, Servlet servlet) {
                String role = definition.runAs();
                return role == null ? servlet : new RunAsServlet(servlet, role);
            }
        };
    }

    private RequestGuard guard(AppDefinition app, ServletContext context) throws AppStartException {
        SecurityConfig config = app.descriptor().security();
        String path = ContextPaths.display(app.contextPath());
        Constraints constraints = new Constraints(config.constraints(), config.roles());
        constraints.warnings().forEach(warning -> LOG.warn("{}: {}", path, warning));
        String realm = app.setting("realm").orElse(settings.realm());
        Verifier verifier = new Verifier(realm, () -> findRealm(realm), throttle);
        Mechanism mechanism = Mechanisms.of(config.login(), verifier, context, settings.maxSavedBodyBytes());
        return new ConstraintGuard(path, constraints, mechanism, this::secureOrigin);
    }

    private @Nullable Realm findRealm(String name) {
        Realm best = null;
        for (Map.Entry<Map<String, Object>, Realm> realm : realms) {
            if (name.equals(realm.getKey().get(Realm.NAME))) {
                best = realm.getValue();
            }
        }
        return best;
    }

    private @Nullable Origin secureOrigin() {
        HttpEndpoint present = endpoint;
        return present == null ? null : present.secure();
    }
}
