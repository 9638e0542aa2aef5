package dev.wabi.deployer.lifecycle;

import dev.wabi.api.session.SessionFate;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.loading.BundleProblems;
import dev.wabi.deployer.loading.Unpacker;
import dev.wabi.deployer.state.Claim;
import dev.wabi.deployer.state.PathEvent;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.wiring.BundleWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the web bundles of the framework, and turns what happens to them into events at their paths. */
public final class Extender implements SynchronousBundleListener {
    private static final Logger LOG = LoggerFactory.getLogger(Extender.class);

    private final PathControllers paths;
    private final Unpacker unpacker;
    private final StoppedLoaders stoppedLoaders;
    private final Map<Bundle, Deployment> deployments = new ConcurrentHashMap<>();
    /** Bundles that a swap has replaced, and that are about to be uninstalled. */
    private final Set<Bundle> replaced = ConcurrentHashMap.newKeySet();

    private final Set<Bundle> stoppedWhileLazy = ConcurrentHashMap.newKeySet();

    public Extender(PathControllers paths, Unpacker unpacker, StoppedLoaders stoppedLoaders) {
        this.paths = paths;
        this.unpacker = unpacker;
        this.stoppedLoaders = stoppedLoaders;
    }

    /** Takes up the bundles that were ready before this listened. */
    public void offerAll(BundleContext context) {
        Stream.of(context.getBundles()).forEach(this::offer);
    }

    public List<Deployment> deployments() {
        return List.copyOf(deployments.values());
    }

    public @Nullable Deployment deployment(Bundle bundle) {
        return deployments.get(bundle);
    }

    /** Says that a bundle which is about to be started is the new version of a swap. */
    public Deployment prepare(Bundle bundle, String contextPath, boolean servedBefore, Replacement replacement) {
        Deployment deployment = new Deployment(bundle, contextPath, servedBefore, replacement);
        deployments.put(bundle, deployment);
        return deployment;
    }

    public void markReplaced(Bundle bundle) {
        replaced.add(bundle);
    }

    public boolean isReplaced(Bundle bundle) {
        return replaced.contains(bundle);
    }

    /** Gives the chosen ones among the failed apps another try. */
    public void retry(BiPredicate<Deployment, Failure> chosen) {
        for (Deployment deployment : deployments.values()) {
            Failure failure = deployment.failure();
            if (failure != null && chosen.test(deployment, failure)) {
                paths.at(deployment.contextPath()).offerAgain(deployment, Claim.Standing.FAILED);
            }
        }
    }

    @Override
    public void bundleChanged(BundleEvent event) {
        Bundle bundle = event.getBundle();
        switch (event.getType()) {
            case BundleEvent.STARTED, BundleEvent.LAZY_ACTIVATION -> offer(bundle);
            case BundleEvent.STOPPING -> stopping(bundle);
            case BundleEvent.UNRESOLVED -> unresolved(bundle);
            case BundleEvent.UPDATED -> updated(bundle);
            case BundleEvent.INSTALLED -> explain(bundle);
            case BundleEvent.UNINSTALLED -> uninstalled(bundle);
            default -> {}
        }
    }

    private void offer(Bundle bundle) {
        String path = WebPaths.of(bundle);
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        if (path == null || wiring == null || !Bundles.isReady(bundle) || isReplaced(bundle)) {
            return;
        }
        stoppedWhileLazy.remove(bundle);
        String unsupported = BundleProblems.unsupported(wiring);
        if (unsupported != null) {
            LOG.error("Cannot deploy {}: {}", Bundles.describe(bundle), unsupported);
            return;
        }
        Deployment fresh = new Deployment(bundle, path, unpacker.lastRun(bundle).isPresent(), null);
        Deployment deployment = deployments.merge(
                bundle,
                fresh,
                (known, ignored) -> known.withdrawal() != null && known.replacement() == null ? fresh : known);
        // A lazy bundle is ready twice: before its activation, and after.
        if (deployment.withdrawal() == null && deployment.markOffered()) {
            boolean replaces = deployment.replacement() != null;
            paths.at(path)
                    .handle((replaces ? PathEvent.Type.REPLACEMENT_OFFERED : PathEvent.Type.OFFERED).of(deployment));
            // Events come after the bundle's lock is released, so another thread may have stopped it meanwhile.
            if (!Bundles.isReady(bundle)) {
                withdraw(deployment, fateOf(bundle));
            }
        }
    }

    private void stopping(Bundle bundle) {
        Deployment deployment = deployments.get(bundle);
        if (deployment != null && deployment.withdrawal() == null) {
            if (Bundles.header(bundle, Constants.BUNDLE_ACTIVATIONPOLICY) != null) {
                stoppedWhileLazy.add(bundle);
            }
            withdraw(deployment, fateOf(bundle));
        }
    }

    /** Felix sends no STOPPING when it updates a bundle that waits for lazy activation, and never starts it again. */
    private void unresolved(Bundle bundle) {
        stopping(bundle);
        stoppedLoaders.unresolved(bundle);
        if (Bundles.header(bundle, "Extension-Name") != null) {
            deployments.values().stream()
                    .filter(user -> user.usesLibrary(bundle))
                    .forEach(user -> {
                        paths.at(user.contextPath()).withdraw(user, SessionFate.KEEP);
                        // If the library is expected back, a hold on the path keeps the start waiting for it.
                        paths.at(user.contextPath()).offerAgain(user, Claim.Standing.SUSPENDED);
                    });
        }
        if (stoppedWhileLazy.remove(bundle) && Bundles.isMeantToRun(bundle)) {
            Threads.execute(() -> startLazily(bundle));
        }
    }

    private void updated(Bundle bundle) {
        Deployment deployment = deployments.get(bundle);
        if (deployment != null && !deployment.contextPath().equals(WebPaths.of(bundle))) {
            withdraw(deployment, SessionFate.END);
        }
        explain(bundle);
    }

    private void uninstalled(Bundle bundle) {
        Optional.ofNullable(deployments.remove(bundle)).ifPresent(last -> withdraw(last, SessionFate.END));
        if (replaced.remove(bundle)) {
            unpacker.deleteInBackground(bundle);
        } else {
            unpacker.delete(bundle);
        }
    }

    private void withdraw(Deployment deployment, SessionFate fate) {
        deployment.markWithdrawn(fate);
        paths.at(deployment.contextPath()).withdraw(deployment, fate);
    }

    private static SessionFate fateOf(Bundle stopping) {
        return Bundles.isMeantToRun(stopping) ? SessionFate.KEEP : SessionFate.END;
    }

    private static void explain(Bundle bundle) {
        String problem = UnrecognisedBundles.problem(bundle);
        if (problem != null) {
            LOG.warn("Cannot deploy {}: {}", Bundles.describe(bundle), problem);
        }
    }

    private static void startLazily(Bundle bundle) {
        try {
            bundle.start(Bundle.START_TRANSIENT | Bundle.START_ACTIVATION_POLICY);
        } catch (BundleException | IllegalStateException e) {
            LOG.debug("{} does not start again", Bundles.describe(bundle), e);
        }
    }
}
