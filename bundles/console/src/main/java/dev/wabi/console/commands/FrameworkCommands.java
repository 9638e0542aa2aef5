package dev.wabi.console.commands;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.felix.service.command.Descriptor;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/**
 * Stand-ins for two of Gogo's commands, whose {@code refresh} fails without arguments and whose {@code resolve} reports
 * success as failure, and a way out.
 */
@Component(
        service = FrameworkCommands.class,
        property = {
            "osgi.command.scope=wabi",
            "osgi.command.function=refresh",
            "osgi.command.function=resolve",
            "osgi.command.function=exit"
        })
public final class FrameworkCommands {
    private static final long REFRESH_PATIENCE_SECONDS = 120;

    private final Bundle framework;

    @Activate
    public FrameworkCommands(BundleContext context) {
        framework = context.getBundle(Constants.SYSTEM_BUNDLE_ID);
    }

    @Descriptor("rewires bundles and those that depend on them, and waits for that")
    public void refresh(@Descriptor("bundles; without any, those that were updated or uninstalled") Bundle... bundles)
            throws InterruptedException {
        CountDownLatch done = new CountDownLatch(1);
        framework
                .adapt(FrameworkWiring.class)
                .refreshBundles(bundles.length == 0 ? null : List.of(bundles), event -> done.countDown());
        if (!done.await(REFRESH_PATIENCE_SECONDS, TimeUnit.SECONDS)) {
            throw new IllegalStateException("The refresh has not finished, and goes on in the background");
        }
    }

    @Descriptor("resolves bundles")
    public void resolve(@Descriptor("bundles; without any, all") Bundle... bundles) {
        List<Bundle> chosen =
                List.of(bundles.length == 0 ? framework.getBundleContext().getBundles() : bundles);
        if (!framework.adapt(FrameworkWiring.class).resolveBundles(chosen)) {
            List<Long> left = chosen.stream()
                    .filter(bundle -> bundle.getState() == Bundle.INSTALLED)
                    .map(Bundle::getBundleId)
                    .toList();
            throw new IllegalStateException("Bundles " + left + " do not resolve; \"start ID\" says why");
        }
    }

    @Descriptor("stops Wabi in order")
    public void exit() throws BundleException {
        framework.stop();
    }
}
