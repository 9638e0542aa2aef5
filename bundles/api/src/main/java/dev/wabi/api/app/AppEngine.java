package dev.wabi.api.app;

import java.net.URL;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;
import org.osgi.framework.Bundle;

/**
 * The service that starts apps. It is registered anew whenever an extension comes or goes, so whoever holds it stops
 * its apps and starts them again.
 */
@ProviderType
public interface AppEngine {
    /**
     * Starts listeners, filters and load-on-startup servlets on the calling thread. The app gets no request until it is
     * given to the {@link Router}. An interrupt fails the start at the next step.
     *
     * @throws AppStartException after undoing every step that was done
     */
    RunningApp start(AppDefinition definition) throws AppStartException;

    /** Says how the plugins of a bundle stand. */
    BundlePlugins pluginsOf(Bundle bundle);

    /**
     * Makes a servlet for resources. It takes their types from the ServletContext of its init.
     *
     * @param prefix {@code /}, or a name that does not end in a slash
     * @param locator gives null for a name that it does not know
     */
    ResourceServlet resourceServlet(String prefix, Function<String, @Nullable URL> locator);
}
