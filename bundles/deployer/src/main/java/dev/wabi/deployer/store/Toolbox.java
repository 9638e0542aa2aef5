package dev.wabi.deployer.store;

import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.lifecycle.Extender;
import dev.wabi.deployer.lifecycle.Slots;
import dev.wabi.deployer.lifecycle.Timeouts;
import dev.wabi.deployer.loading.Inspector;
import dev.wabi.deployer.loading.Unpacker;
import dev.wabi.deployer.support.Bundles;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** The parts of the deployer that every installed app uses. */
public record Toolbox(
        BundleContext context,
        Extender extender,
        Installer installer,
        Converter converter,
        Inspector inspector,
        Unpacker unpacker,
        Timeouts timeouts) {

    public Slots slots() {
        return extender.slots();
    }

    /** Whether a failure can be blamed on the app, rather than on a container that is going down. */
    boolean isRunning() {
        try {
            return slots().container() != null && Bundles.system(context).getState() == Bundle.ACTIVE;
        } catch (IllegalStateException stopped) {
            return false;
        }
    }

    @Nullable
    Bundle bundleAt(@Nullable String location) {
        return location == null ? null : context.getBundle(location);
    }
}
