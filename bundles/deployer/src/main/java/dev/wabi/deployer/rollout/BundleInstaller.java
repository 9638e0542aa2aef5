package dev.wabi.deployer.rollout;

import dev.wabi.api.background.ExitCalls;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.lifecycle.StartAttempts;
import dev.wabi.deployer.lifecycle.Timeouts;
import dev.wabi.deployer.loading.BundleProblems;
import dev.wabi.deployer.store.AppStore;
import dev.wabi.deployer.store.ArchiveCheck;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.hooks.bundle.CollisionHook;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Installs, starts and uninstalls bundles, in bounded time and with failures in plain words. */
public final class BundleInstaller implements CollisionHook, ResolverHookFactory {
    /** The scheme of the locations of the bundles that Wabi installs. */
    public static final String SCHEME = "deploy";

    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    private final BundleContext context;
    private final StartAttempts attempts;
    private final Timeouts timeouts;
    private final Set<Thread> installingVersions = ConcurrentHashMap.newKeySet();
    private final Map<Thread, ResolverHook> resolvingVersions = new ConcurrentHashMap<>();
    private final Map<Bundle, String> startProblems = Collections.synchronizedMap(new WeakHashMap<>());

    private interface Operation {
        void run() throws BundleException;
    }

    public BundleInstaller(BundleContext context, StartAttempts attempts, Timeouts timeouts) {
        this.context = context;
        this.attempts = attempts;
        this.timeouts = timeouts;
    }

    /** Two versions of an app may have one name and version number, which the framework would refuse. */
    @Override
    public void filterCollisions(int operation, Bundle target, Collection<Bundle> candidates) {
        if (installingVersions.contains(Thread.currentThread())
                || (operation == UPDATING && target.getLocation().startsWith(AppStore.LOCATION_PREFIX))) {
            candidates.clear();
        }
    }

    @Override
    public @Nullable ResolverHook begin(Collection<BundleRevision> triggers) {
        return resolvingVersions.get(Thread.currentThread());
    }

    Bundle install(String location, Path archive) throws Failure {
        installingVersions.add(Thread.currentThread());
        try (InputStream in = Files.newInputStream(archive)) {
            return context.installBundle(location, in);
        } catch (IOException e) {
            throw Failure.of("The stored version cannot be read", e);
        } catch (BundleException e) {
            throw e.getCause() instanceof IOException cause
                    ? Failure.of("The framework cannot keep it", cause)
                    : new Failure("The framework refuses it: " + BundleProblems.reason(e), e);
        } finally {
            installingVersions.remove(Thread.currentThread());
        }
    }

    /** @throws Failure if the bundle cannot run as a web bundle */
    void resolve(Bundle bundle, @Nullable Bundle beside) throws Failure {
        if (beside != null) {
            resolvingVersions.put(Thread.currentThread(), new ReplacementResolverHook(bundle, beside));
        }
        try {
            Bundles.framework(context).resolveBundles(List.of(bundle));
        } finally {
            resolvingVersions.remove(Thread.currentThread());
        }
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        if (wiring == null) {
            String missing = BundleProblems.unresolved(context, bundle);
            throw new Failure(
                    Failure.Kind.LACKING,
                    missing != null ? missing : "The bundle's imports conflict with those of other bundles",
                    null);
        }
        String unsupported = BundleProblems.unsupported(wiring);
        if (unsupported != null) {
            throw new Failure(unsupported);
        }
    }

    /**
     * Starts a bundle, now and at every later start of the framework. Only a web bundle may be lazy: nothing would wake
     * one that has only services to offer. One that an operator has started keeps what was chosen then.
     */
    void start(Bundle bundle) throws Failure {
        // The framework would run an activator that ends the process at each start, before the deployer has a say.
        if (WebPaths.of(bundle) != null
                && Bundles.header(bundle, Constants.BUNDLE_ACTIVATOR) != null
                && Bundles.framework(context).resolveBundles(List.of(bundle))) {
            attempts.guard(
                    bundle,
                    new CompletableFuture<>(),
                    attempt -> call(bundle, "start", timeouts.start(), () -> {
                        attempt.runsCodeOf(null);
                        bundle.start(Bundle.START_TRANSIENT | Bundle.START_ACTIVATION_POLICY);
                    }));
        }
        boolean lazy = (isInstalledByHand(bundle) && Bundles.isMeantToRun(bundle))
                ? bundle.adapt(BundleStartLevel.class).isActivationPolicyUsed()
                : WebPaths.of(bundle) != null;
        int options = lazy ? Bundle.START_ACTIVATION_POLICY : 0;
        call(bundle, "start", timeouts.start(), () -> bundle.start(options));
    }

    /** A failure is logged, unless it is that of the last try, and kept for {@link #startProblem}. */
    public void tryStart(Bundle bundle) {
        Failure failure = Failure.from(() -> start(bundle));
        if (failure == null) {
            startProblems.remove(bundle);
        } else if (!failure.reason().equals(startProblems.put(bundle, failure.reason()))) {
            LOG.error(
                    "Cannot start " + Bundles.describe(bundle) + ": " + failure.reason(), failure.stackWorthLogging());
        }
    }

    @Nullable
    String startProblem(Bundle bundle) {
        return startProblems.get(bundle);
    }

    void startThoseThatDidNotResolve() {
        Stream.of(context.getBundles())
                .filter(bundle -> bundle.getState() == Bundle.INSTALLED && Bundles.isMeantToRun(bundle))
                .filter(bundle -> !isInstalledByHand(bundle) || WebPaths.of(bundle) != null)
                .forEach(this::tryStart);
    }

    void stop(Bundle bundle) throws Failure {
        call(bundle, "stop", timeouts.wholeStop(), bundle::stop);
    }

    public void stopForNow(Bundle bundle) throws Failure {
        call(bundle, "stop", timeouts.wholeStop(), () -> bundle.stop(Bundle.STOP_TRANSIENT));
    }

    void refresh(Bundle bundle) {
        Bundles.refresh(context, List.of(bundle), timeouts.wholeStop());
    }

    /** Undoes {@link #stopForNow}. */
    void startAgain(Bundle bundle) {
        int options = Bundle.START_TRANSIENT | Bundle.START_ACTIVATION_POLICY;
        Failure failure = Failure.from(() -> call(bundle, "start", timeouts.start(), () -> bundle.start(options)));
        if (failure != null) {
            startProblems.put(bundle, failure.reason());
            LOG.error("{} does not start again: {}", Bundles.describe(bundle), failure.reason());
        }
    }

    /** Uninstalls a bundle, and has those that use its packages wired anew. */
    public void uninstall(@Nullable Bundle bundle) {
        if (bundle == null || bundle.getState() == Bundle.UNINSTALLED) {
            return;
        }
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        Failure failure = Failure.from(() -> call(bundle, "stop", timeouts.wholeStop(), bundle::uninstall));
        if (failure != null && bundle.getState() != Bundle.UNINSTALLED) {
            LOG.warn("Cannot uninstall {}: {}", Bundles.describe(bundle), failure.reason());
        } else if (wiring != null && wiring.isInUse()) {
            Bundles.refresh(context, List.of(bundle), timeouts.wholeStop());
        }
    }

    public void update(Bundle bundle, InputStream content) throws Failure {
        call(bundle, "update", timeouts.wholeStop().plus(timeouts.start()), () -> bundle.update(content));
    }

    /** Gives a bundle an earlier content, and starts it. */
    public void restore(Bundle bundle, Path content) throws Failure {
        if (!ArchiveCheck.isWhole(content)) {
            throw new Failure("The copy " + content + " is damaged");
        }
        try (InputStream in = Files.newInputStream(content)) {
            stopForNow(bundle);
            update(bundle, in);
            refresh(bundle);
        } catch (IOException e) {
            throw Failure.of("The copy " + content + " cannot be read", e);
        } finally {
            tryStart(bundle);
        }
    }

    private static boolean isInstalledByHand(Bundle bundle) {
        return !bundle.getLocation().startsWith(SCHEME + ":");
    }

    /** An activator may block, or end the process, so it gets a thread that can be left behind. */
    private boolean call(Bundle bundle, String verb, Duration limit, Operation operation) throws Failure {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        Thread thread = Threads.create("wabi-bundle " + bundle.getBundleId(), () -> {
            try {
                operation.run();
                done.complete(true);
            } catch (BundleException e) {
                done.completeExceptionally(BundleProblems.failure(context, bundle, e));
            } catch (RuntimeException | Error e) {
                done.completeExceptionally(e);
            }
        });
        thread.start();
        long deadline = System.nanoTime() + limit.toNanos();
        while (!Threads.await(done, Duration.ofMillis(100))) {
            if (deadline - System.nanoTime() < 0
                    || ExitCalls.isCaller(thread)
                    || Thread.currentThread().isInterrupted()) {
                thread.interrupt();
                throw new Failure("The bundle did not " + verb + " within " + limit.toSeconds() + " s");
            }
        }
        return Failure.await(done);
    }
}
