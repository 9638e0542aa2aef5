package dev.wabi.security;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.descriptor.SecurityConfig;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.extension.Attachment;
import dev.wabi.api.extension.Authenticator;
import dev.wabi.api.extension.RequestGuard;
import dev.wabi.api.http.Origin;
import dev.wabi.api.security.AddressRules;
import dev.wabi.security.constraint.Constraints;
import dev.wabi.security.login.Mechanism;
import java.util.function.Supplier;
import javax.servlet.Servlet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Security's part in one app. Its guard is made last, since the app's code may add constraints as it starts. */
final class SecurityAttachment implements Attachment {
    private static final Logger LOG = LoggerFactory.getLogger(SecurityAttachment.class);

    private final String path;
    private final AddressRules addresses;
    private final Mechanism mechanism;
    private final ProgrammaticLogin programmatic;
    private final Supplier<@Nullable Origin> secureOrigin;
    private @Nullable RequestGuard constraintGuard;

    SecurityAttachment(
            String path, AddressRules addresses, Mechanism mechanism, Supplier<@Nullable Origin> secureOrigin) {
        this.path = path;
        this.addresses = addresses;
        this.mechanism = mechanism;
        this.programmatic = new ProgrammaticLogin(path, mechanism);
        this.secureOrigin = secureOrigin;
    }

    @Override
    public void complete(AppDefinition app) {
        SecurityConfig config = app.descriptor().security();
        if (!config.constraints().isEmpty() || config.login() != null) {
            Constraints constraints = new Constraints(config.constraints(), config.roles());
            constraints.warnings().forEach(warning -> LOG.warn("{}: {}", path, warning));
            constraintGuard =
                    new ConstraintGuard(path, constraints, mechanism, programmatic::hasChallenged, secureOrigin);
        }
    }

    @Override
    public @Nullable RequestGuard guard() {
        return addresses.isEmpty() ? constraintGuard : new AddressGuard(addresses, constraintGuard);
    }

    @Override
    public Authenticator authenticator() {
        return programmatic;
    }

    @Override
    public Servlet decorate(ServletDefinition definition, Servlet servlet) {
        String role = definition.runAs();
        return role == null ? servlet : new RunAsServlet(servlet, role);
    }
}
