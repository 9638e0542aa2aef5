package dev.wabi.dispatcher.app;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.descriptor.SecurityConfig;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.dispatcher.injection.CommonAnnotation;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads RunAs and DeclareRoles from the classes that a descriptor names (Servlet 4.0, 15.5.1 and 15.5.11). */
final class RoleAnnotations {
    private final ClassLoader loader;
    private final Set<String> roles;

    private RoleAnnotations(AppDefinition app) {
        loader = app.classLoader();
        roles = new HashSet<>(app.descriptor().security().roles());
    }

    static AppDefinition addTo(AppDefinition app) {
        return app.descriptor().metadataComplete() ? app : app.with(new RoleAnnotations(app).addTo(app.descriptor()));
    }

    private WebDescriptor addTo(WebDescriptor descriptor) {
        descriptor.listeners().forEach(listener -> declareRoles(listener.className()));
        descriptor.filters().forEach(filter -> declareRoles(filter.className()));
        descriptor.servlets().forEach(servlet -> declareRoles(servlet.className()));
        List<ServletDefinition> servlets =
                descriptor.servlets().stream().map(this::withRunAs).toList();
        servlets.stream().map(ServletDefinition::runAs).filter(Objects::nonNull).forEach(roles::add);
        SecurityConfig security = descriptor.security();
        return descriptor
                .amend()
                .servlets(servlets, descriptor.servletMappings())
                .security(new SecurityConfig(
                        security.constraints(), security.login(), roles, security.denyUncoveredMethods()))
                .build();
    }

    private void declareRoles(@Nullable String className) {
        value(className, CommonAnnotation.DECLARE_ROLES, String[].class)
                .ifPresent(named -> roles.addAll(List.of(named)));
    }

    private ServletDefinition withRunAs(ServletDefinition servlet) {
        return servlet.runAs() != null
                ? servlet
                : value(servlet.className(), CommonAnnotation.RUN_AS, String.class)
                        .map(servlet::withRunAs)
                        .orElse(servlet);
    }

    private <T> Optional<T> value(@Nullable String className, CommonAnnotation kind, Class<T> type) {
        return Optional.ofNullable(AppClasses.find(className, loader))
                .flatMap(kind::on)
                .flatMap(annotation -> CommonAnnotation.element(annotation, "value", type));
    }
}
