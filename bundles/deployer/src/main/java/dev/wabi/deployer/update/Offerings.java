package dev.wabi.deployer.update;

import dev.wabi.api.app.BundlePlugins;
import dev.wabi.deployer.lifecycle.ContainerServices;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import org.osgi.framework.Bundle;

/** What a bundle offered when an update began, by which it is known to be whole again. */
record Offerings(
        Bundle bundle,
        ContainerServices container,
        Set<String> serviceTypes,
        BundlePlugins plugins,
        Set<String> aliases) {

    static Offerings of(Bundle bundle, ContainerServices container) {
        return new Offerings(
                bundle,
                container,
                serviceTypesOf(bundle),
                container.engine().pluginsOf(bundle),
                container.router().aliasesOf(bundle));
    }

    /** Where requests would miss them. */
    Stream<String> paths() {
        return Stream.concat(plugins.contextPaths().stream(), aliases.stream());
    }

    boolean areBack() {
        return container.router().aliasesOf(bundle).containsAll(aliases)
                && serviceTypesOf(bundle).containsAll(serviceTypes)
                && pluginsNow().offers().containsAll(plugins.offers());
    }

    BundlePlugins pluginsNow() {
        return container.engine().pluginsOf(bundle);
    }

    /** The names of the plugins that are starting, other than those that hung already. */
    Stream<String> newlyStarting() {
        return pluginsNow().starting().stream()
                .filter(name -> !plugins.starting().contains(name));
    }

    /** Without an app's ServletContext, which returns only after the update. */
    private static Set<String> serviceTypesOf(Bundle bundle) {
        return Dependents.servicesOf(bundle)
                .flatMap(Dependents::typesOf)
                .filter(type -> !type.equals(ServletContext.class.getName()))
                .collect(Collectors.toSet());
    }
}
