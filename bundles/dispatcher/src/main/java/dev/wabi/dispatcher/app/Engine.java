package dev.wabi.dispatcher.app;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppEngine;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.app.BundlePlugins;
import dev.wabi.api.app.ResourceServlet;
import dev.wabi.api.app.RunningApp;
import dev.wabi.api.event.ListenerBus;
import dev.wabi.api.extension.AppExtension;
import dev.wabi.api.session.Sessions;
import dev.wabi.dispatcher.context.ContextLoader;
import dev.wabi.dispatcher.context.DispatcherConfig;
import dev.wabi.dispatcher.dispatch.AppDispatchers;
import dev.wabi.dispatcher.files.FileCache;
import dev.wabi.dispatcher.files.NamedResources;
import dev.wabi.dispatcher.plugin.PluginRegistry;
import java.net.URL;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.osgi.service.metatype.annotations.Designate;

/** Starts apps with the services of the moment. When one of those changes, the component is made anew. */
@Component(configurationPid = DispatcherConfig.PID)
@Designate(ocd = DispatcherConfig.class)
public final class Engine implements AppEngine {
    private final EngineServices services;

    @Activate
    public Engine(
            DispatcherConfig config,
            @Reference ListenerBus bus,
            @Reference Sessions sessions,
            @Reference PluginRegistry plugins,
            @Reference AppDirectory directory,
            @Reference(policyOption = ReferencePolicyOption.GREEDY) List<AppExtension> extensions) {
        List<AppExtension> ordered = extensions.stream()
                .sorted(Comparator.comparing(AppExtension::name))
                .toList();
        CrossContext crossContext = new CrossContext(directory, Duration.ofSeconds(config.holdSeconds()));
        ServletObjects objects = ServletObjects.ofRunningApi();
        this.services = new EngineServices(
                config,
                bus,
                sessions,
                plugins,
                ordered,
                new FileCache(config.fileCacheBytes()),
                crossContext,
                new AppDispatchers(crossContext, objects.dispatchedRequestType()),
                objects);
    }

    @Override
    public RunningApp start(AppDefinition definition) throws AppStartException {
        ClassLoader left = ContextLoader.enter(definition.classLoader());
        try {
            return new AppStart(definition, services).run();
        } finally {
            ContextLoader.leave(left);
        }
    }

    @Override
    public BundlePlugins pluginsOf(Bundle bundle) {
        return services.plugins().of(bundle);
    }

    @Override
    public ResourceServlet resourceServlet(String prefix, Function<String, @Nullable URL> locator) {
        return new NamedResources(prefix, locator);
    }
}
