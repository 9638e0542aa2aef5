package dev.wabi.dispatcher.plugin;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.config.ServiceProperties;
import dev.wabi.api.plugin.PluginProperties;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.dispatcher.context.AppContext;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;

/** A service that asks to join an app, for as long as it is registered with these properties. */
final class PluginService {
    static final String ALL_APPS = "*";

    private final BundleContext consumer;
    private final ServiceReference<Object> reference;
    private final Bundle bundle;
    /** Context paths, or {@link #ALL_APPS}. */
    private final List<String> targets;

    private final String name;
    private volatile boolean withdrawn;
    private @Nullable PluginInstance shared;

    PluginService(BundleContext consumer, ServiceReference<Object> reference, Bundle bundle) {
        this.consumer = consumer;
        this.reference = reference;
        this.bundle = bundle;
        this.targets = ServiceProperties.strings(reference.getProperty(PluginProperties.APP))
                .flatMap(value -> Stream.of(value.split(",\\s*(?=/)")))
                .map(path -> path.strip().equals(ALL_APPS) ? ALL_APPS : ContextPaths.parse(path.strip()))
                .distinct()
                .toList();
        this.name = Stream.of(PluginProperties.NAME, "component.name")
                .flatMap(key -> PluginSpec.strings(reference, key).stream())
                .findFirst()
                .orElse("service-" + reference.getProperty(Constants.SERVICE_ID));
    }

    ServiceReference<Object> reference() {
        return reference;
    }

    Bundle bundle() {
        return bundle;
    }

    List<String> targets() {
        return targets;
    }

    /** @param contextPath null for a context that is no app */
    boolean joins(@Nullable String contextPath) {
        return contextPath != null && (targets.contains(ALL_APPS) || targets.contains(contextPath));
    }

    /** What it is and where it applies. Its name will not do, which may be the number of its service. */
    String offer() {
        return Stream.of(Constants.OBJECTCLASS, PluginProperties.APP, PluginProperties.PATTERNS, "component.name")
                .map(key -> PluginSpec.strings(reference, key))
                .toList()
                .toString();
    }

    String name() {
        return name;
    }

    String origin() {
        return "bundle " + bundle.getSymbolicName() + " [" + bundle.getBundleId() + "]";
    }

    void withdraw() {
        withdrawn = true;
    }

    boolean isWithdrawn() {
        return withdrawn;
    }

    /** A prototype service gives each version of the app an object of its own; any other has one for them all. */
    synchronized PluginInstance instanceFor(AppContext app, PluginSpec spec) {
        boolean prototype = Constants.SCOPE_PROTOTYPE.equals(reference.getProperty(Constants.SERVICE_SCOPE));
        if (prototype) {
            return new PluginInstance(consumer, this, spec, app);
        }
        if (shared == null || !shared.addUser(app)) {
            shared = new PluginInstance(consumer, this, spec, app);
        }
        return shared;
    }

    /** Lets go of an instance that has ended, since it may hold objects of the app. */
    synchronized void forget(PluginInstance ended) {
        if (shared == ended) {
            shared = null;
        }
    }

    AppPart describe(String state) {
        return new AppPart(
                name,
                String.join(", ", PluginSpec.strings(reference, Constants.OBJECTCLASS)),
                PluginSpec.strings(reference, PluginProperties.PATTERNS),
                origin(),
                state);
    }
}
