package dev.wabi.deployer.lifecycle;

import dev.wabi.api.app.RunningApp;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.session.SessionFate;
import dev.wabi.deployer.loading.Blueprint;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Threads;
import java.util.Dictionary;
import java.util.Hashtable;
import java.util.concurrent.CompletableFuture;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceRegistration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A started version of an app, and the way to its end. */
final class LiveApp {
    private static final Logger LOG = LoggerFactory.getLogger(LiveApp.class);

    private final Claim claim;
    private final Blueprint blueprint;
    private final RunningApp running;
    private final Timeouts timeouts;
    private final Residue.Remains remains;
    private final CompletableFuture<Boolean> stopped = new CompletableFuture<>();
    private volatile @Nullable ServiceRegistration<ServletContext> registration;

    LiveApp(Claim claim, Blueprint blueprint, RunningApp running, Timeouts timeouts, Residue.Remains remains) {
        this.claim = claim;
        this.blueprint = blueprint;
        this.running = running;
        this.timeouts = timeouts;
        this.remains = remains;
    }

    Blueprint blueprint() {
        return blueprint;
    }

    RunningApp running() {
        return running;
    }

    /** Completes when the app has stopped, or its stop has been given up. */
    CompletableFuture<Boolean> stopped() {
        return stopped;
    }

    /** Registers the ServletContext in the bundle's own name (128.3.4). */
    void publish() {
        Bundle bundle = claim.bundle();
        Dictionary<String, Object> properties = new Hashtable<>();
        properties.put("osgi.web.symbolicname", Bundles.name(bundle));
        properties.put("osgi.web.contextpath", ContextPaths.display(claim.contextPath()));
        String version = Bundles.header(bundle, Constants.BUNDLE_VERSION);
        if (version != null) {
            properties.put("osgi.web.version", version);
        }
        try {
            BundleContext context = bundle.getBundleContext();
            registration = context == null
                    ? null
                    : context.registerService(ServletContext.class, running.servletContext(), properties);
        } catch (IllegalStateException e) {
            LOG.debug("{} stopped before its ServletContext was published", claim.describe(), e);
        }
    }

    void unpublish() {
        ServiceRegistration<ServletContext> published = registration;
        registration = null;
        try {
            if (published != null) {
                published.unregister();
            }
        } catch (IllegalStateException e) {
            LOG.debug("The framework has already withdrawn the ServletContext of {}", claim.describe(), e);
        }
    }

    void drain() {
        try {
            if (!running.drain(timeouts.drain())) {
                LOG.warn(
                        "{} stops with requests still running after {} s (deploy.drainSeconds)",
                        claim.describe(),
                        timeouts.drain().toSeconds());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    void stop(SessionFate fate) {
        callBounded("stop", () -> {
            attempt(() -> running.stop(fate));
            remains.release();
        });
        remains.watch();
    }

    /** Runs app code on a thread of its own, which is left behind if it blocks. */
    void callBounded(String purpose, Runnable call) {
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        Thread thread = Threads.start("wabi-app " + ContextPaths.display(claim.contextPath()), () -> {
            attempt(call);
            done.complete(true);
        });
        if (!Threads.await(done, timeouts.stop())) {
            LOG.error(
                    "{} did not {} within {} s (deploy.stopSeconds){}",
                    claim.describe(),
                    purpose,
                    timeouts.stop().toSeconds(),
                    Launch.whereabouts(thread));
            thread.interrupt();
        }
    }

    private void attempt(Runnable step) {
        try {
            step.run();
        } catch (RuntimeException | Error e) {
            LOG.error("A call into {} failed", claim.describe(), e);
        }
    }
}
