package dev.wabi.api.app;

import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.WebDescriptor;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.osgi.framework.Bundle;

/**
 * All that is needed to run one version of an app.
 *
 * @param classLoader loads the app's classes and is the context class loader of every call into it
 * @param workFolder exists, belongs to this version, and outlasts a restart
 * @param attributes the ServletContext's first attributes
 */
public record AppDefinition(
        String contextPath,
        Bundle bundle,
        WebDescriptor descriptor,
        ClassLoader classLoader,
        AppResources resources,
        Path workFolder,
        AppSettings settings,
        Map<String, Object> attributes) {
    public AppDefinition {
        attributes = Map.copyOf(attributes);
    }

    /** A setting by the operator, or else by the app itself in the context parameter {@code wabi.KEY}. */
    public Optional<String> setting(String key) {
        return settings.get(key)
                .or(() -> Optional.ofNullable(descriptor.contextParams().get("wabi." + key)));
    }

    public AppDefinition with(WebDescriptor other) {
        return new AppDefinition(contextPath, bundle, other, classLoader, resources, workFolder, settings, attributes);
    }

    public AppDefinition with(AppSettings other) {
        return new AppDefinition(
                contextPath, bundle, descriptor, classLoader, resources, workFolder, other, attributes);
    }
}
