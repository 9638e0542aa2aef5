package dev.wabi.security;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.extension.AppExtension;
import dev.wabi.api.extension.Attachment;
import dev.wabi.api.http.HttpEndpoint;
import dev.wabi.api.http.Origin;
import dev.wabi.api.security.AddressRules;
import dev.wabi.api.security.Realm;
import dev.wabi.security.login.LoginThrottle;
import dev.wabi.security.login.Mechanism;
import dev.wabi.security.login.Mechanisms;
import dev.wabi.security.login.Verifier;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.metatype.annotations.Designate;

/** Gives each app that asks for it a guard, and its run-as servlets their identity. */
@Component(configurationPid = "dev.wabi.security")
@Designate(ocd = SecuritySettings.class)
public final class SecurityExtension implements AppExtension {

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
    public Attachment attach(AppDefinition app, ServletContext context) throws AppStartException {
        String realm = app.setting("realm").orElse(settings.realm());
        Verifier verifier = new Verifier(realm, () -> findRealm(realm), throttle);
        Mechanism mechanism =
                Mechanisms.of(app.descriptor().security().login(), verifier, context, settings.maxSavedBodyBytes());
        return new SecurityAttachment(
                ContextPaths.display(app.contextPath()),
                new AddressRules(app.settings()),
                mechanism,
                this::secureOrigin);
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
