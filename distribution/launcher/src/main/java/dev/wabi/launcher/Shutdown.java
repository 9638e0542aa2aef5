package dev.wabi.launcher;

import dev.wabi.launcher.framework.OsgiFramework;
import dev.wabi.launcher.framework.Services;
import dev.wabi.launcher.jvm.ExitCallers;
import dev.wabi.launcher.jvm.Halt;
import dev.wabi.launcher.jvm.LastStep;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleException;
import org.osgi.framework.SynchronousBundleListener;
import org.osgi.framework.wiring.BundleWiring;

/** Stops in order, whoever asks: first the requests in flight finish, then the apps stop, then the container. */
final class Shutdown {
    private static final Logger LOG = Logger.getLogger("dev.wabi.launcher");
    private static final Duration STOP_TIMEOUT = Duration.ofMinutes(2);
    private static final Duration HOOK_TIMEOUT = Duration.ofSeconds(20);

    private final OsgiFramework framework;
    private final ClassArchive archive;
    private final StopProblems problems;
    private final ExitCallers exitCallers = new ExitCallers();
    private final AtomicBoolean begun = new AtomicBoolean();
    private final AtomicBoolean signalled = new AtomicBoolean();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private volatile boolean started;
    /** The bundles' class loaders as they were before the stop; none if the start was not completed. */
    private volatile List<ClassLoader> loaders = List.of();

    private Shutdown(OsgiFramework framework, ClassArchive archive) {
        this.archive = archive;
        this.framework = framework;
        this.problems = new StopProblems(framework.context());
    }

    static Shutdown arm(OsgiFramework framework, ClassArchive archive) {
        Shutdown shutdown = new Shutdown(framework, archive);
        // "stop 0" on the console.
        framework.context().addBundleListener((SynchronousBundleListener) event -> {
            if (event.getType() == BundleEvent.STOPPING
                    && event.getBundle().getBundleId() == 0
                    && shutdown.begun.compareAndSet(false, true)) {
                shutdown.drain();
            }
        });
        Signals.handle(List.of("TERM", "INT"), shutdown::onSignal);
        Runtime.getRuntime().addShutdownHook(new Thread(shutdown::onExit, "wabi-exit"));
        return shutdown;
    }

    void started() {
        started = true;
    }

    boolean hasBegun() {
        return begun.get();
    }

    /** Stops in order as far as that still works, and ends the process in any case. */
    void fail(String reason) {
        LOG.severe(reason);
        problems.add(reason);
        Halt.after(STOP_TIMEOUT, "Exiting although the framework has not stopped");
        begin();
    }

    /** Stops the framework if nobody has, and waits for that. */
    void complete() throws InterruptedException {
        begin();
        framework.awaitStop();
        problems.messages().forEach(problem -> LOG.severe("Ending with status 1: " + problem));
        if (started) {
            LOG.info("Stopped");
        }
        stopped.countDown();
    }

    int status() {
        return problems.messages().isEmpty() ? 0 : 1;
    }

    private void onSignal() {
        if (signalled.getAndSet(true) && stopped.getCount() > 0) {
            LOG.info("Still stopping; kill -9 " + ProcessHandle.current().pid() + " ends the process at once");
        }
        begin();
    }

    /** Runs at every exit: after the stop if the launcher asked for it, and before it if an app or a signal did. */
    private void onExit() {
        List<String> calls = exitCallers.describe();
        for (String call : calls) {
            LOG.severe(call);
            problems.add(call);
        }
        try {
            begin();
            if (!stopped.await(STOP_TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
                LOG.warning("Exiting although the framework has not stopped");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            if (status() != 0) {
                Halt.after(HOOK_TIMEOUT, "Exiting although an app's shutdown hook still runs");
                Halt.afterHooks();
            } else {
                LastStep.set(() -> archive.write(loaders));
            }
        }
    }

    private void begin() {
        if (begun.compareAndSet(false, true)) {
            try {
                drain();
            } finally {
                stopFramework();
            }
        }
    }

    private void stopFramework() {
        try {
            framework.stop();
        } catch (BundleException e) {
            LOG.log(Level.SEVERE, "Cannot stop the framework", e);
        }
    }

    private void drain() {
        try {
            if (started) {
                LOG.info("Stopping");
                loaders = framework.wirings().stream()
                        .map(BundleWiring::getClassLoader)
                        .toList();
            }
            Services.call(framework.context(), Readiness.ENDPOINT, "drain");
        } catch (IllegalStateException e) {
            LOG.log(Level.WARNING, "Cannot wait for the requests in flight", e);
        }
    }
}
