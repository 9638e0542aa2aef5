package dev.wabi.deployer.lifecycle;

import dev.wabi.api.event.AppEvent;
import dev.wabi.api.runtime.Leak;
import dev.wabi.api.session.SessionFate;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.loading.Diagnosis;
import dev.wabi.deployer.loading.Inspector;
import dev.wabi.deployer.loading.Unpacker;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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

/** Follows the web bundles of the framework, and gives each to the {@link Slot} of its path. */
public final class Extender implements SynchronousBundleListener, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Extender.class);

    private final BundleContext context;
    private final Unpacker unpacker;
    private final Residue residue = new Residue();
    private final WebEvents events;
    private final Slots slots;
    private final Map<Bundle, Claim> claims = new ConcurrentHashMap<>();
    private final Set<Bundle> stoppedWhileLazy = ConcurrentHashMap.newKeySet();

    public Extender(BundleContext context, Inspector inspector, Unpacker unpacker, Timeouts timeouts) {
        this.context = context;
        this.unpacker = unpacker;
        this.events = new WebEvents(context);
        this.slots = new Slots(
                new Steps(inspector, unpacker, residue, events, timeouts),
                new Reservations(context, timeouts.reserve()));
    }

    public void open() {
        context.addBundleListener(this);
        Stream.of(context.getBundles()).forEach(this::offer);
    }

    @Override
    public void close() {
        context.removeBundleListener(this);
        events.close();
    }

    public Slots slots() {
        return slots;
    }

    public @Nullable Claim claim(Bundle bundle) {
        return claims.get(bundle);
    }

    /** Keeps a bundle that is about to be started from contending for its path: it comes by {@link Slot#replace}. */
    public Claim setAside(Bundle bundle, String contextPath) {
        Claim claim = new Claim(bundle, contextPath, true);
        claims.put(bundle, claim);
        return claim;
    }

    /** Posts the events of a new version that failed before it could be started. */
    public void announceFailure(Claim claim, Failure failure) {
        Container container = slots.container();
        if (container != null && failure.kind() != Failure.Kind.POSTPONED) {
            events.post(container, claim, AppEvent.Phase.DEPLOYING);
            events.post(container, claim, AppEvent.Phase.FAILED, failure.reason(), Map.of("exception", failure));
        }
    }

    public void librariesChanged() {
        claims.values().stream()
                .filter(claim -> claim.is(Claim.Phase.LACKING) || claim.is(Claim.Phase.PAUSED))
                .forEach(claim -> slots.at(claim.contextPath()).librariesChanged());
    }

    public List<Leak> leaks() {
        return residue.leaks();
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
        if (path == null || wiring == null || !Bundles.isReady(bundle)) {
            return;
        }
        stoppedWhileLazy.remove(bundle);
        String unsupported = Diagnosis.unsupported(wiring);
        if (unsupported != null) {
            LOG.error("Cannot deploy {}: {}", Bundles.describe(bundle), unsupported);
            return;
        }
        Claim fresh = new Claim(bundle, path, false);
        Claim claim = claims.merge(
                bundle, fresh, (known, ignored) -> known.isWithdrawn() && !known.isAside() ? fresh : known);
        if (fresh.equals(claim)) {
            slots.at(path).offer(claim);
            // Events come after the bundle's lock is released, so another thread may have stopped it meanwhile.
            if (!Bundles.isReady(bundle)) {
                stopping(bundle);
            }
        }
    }

    private void stopping(Bundle bundle) {
        Claim claim = claims.get(bundle);
        if (claim != null && !claim.isWithdrawn()) {
            if (Bundles.header(bundle, Constants.BUNDLE_ACTIVATIONPOLICY) != null) {
                stoppedWhileLazy.add(bundle);
            }
            slots.at(claim.contextPath())
                    .withdraw(claim, Bundles.isMeantToRun(bundle) ? SessionFate.KEEP : SessionFate.END);
        }
    }

    /** Felix sends no STOPPING when it updates a bundle that waits for lazy activation, and never starts it again. */
    private void unresolved(Bundle bundle) {
        stopping(bundle);
        residue.unresolved(bundle);
        if (Bundles.header(bundle, "Extension-Name") != null) {
            claims.values().stream()
                    .filter(claim -> uses(claim, bundle))
                    .forEach(claim -> slots.at(claim.contextPath()).pause());
        }
        if (stoppedWhileLazy.remove(bundle) && Bundles.isMeantToRun(bundle)) {
            Threads.execute(() -> startLazily(bundle));
        }
    }

    private void updated(Bundle bundle) {
        Claim claim = claims.get(bundle);
        if (claim != null && claim.isAway() && !claim.contextPath().equals(WebPaths.of(bundle))) {
            slots.at(claim.contextPath()).withdraw(claim, SessionFate.END);
        }
        explain(bundle);
    }

    private void uninstalled(Bundle bundle) {
        Claim claim = claims.remove(bundle);
        if (claim != null && (claim.isAway() || !claim.isWithdrawn())) {
            slots.at(claim.contextPath()).withdraw(claim, SessionFate.END);
        }
        if (claim != null && claim.isAside()) {
            unpacker.deleteInBackground(bundle);
        } else {
            unpacker.delete(bundle);
        }
    }

    private static void explain(Bundle bundle) {
        String problem = Misfits.problem(bundle);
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

    private static boolean uses(Claim claim, Bundle library) {
        LiveApp app = claim.app();
        return app != null && !claim.isAside() && app.blueprint().usesLibrary(library);
    }
}
