package dev.wabi.deployer.lifecycle;

import dev.wabi.api.background.ExitCalls;
import dev.wabi.api.background.Whereabouts;
import dev.wabi.deployer.support.Disk;
import dev.wabi.deployer.support.Failure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps an app that ends the process while it starts from ending every later start. Each start leaves a note until it
 * is over. An app is set aside once it has called System.exit, or if Wabi has ended twice for no known reason.
 */
public final class StartAttempts {
    private static final Logger LOG = LoggerFactory.getLogger(StartAttempts.class);

    private final Path folder;
    private final Map<Bundle, String> keys = new ConcurrentHashMap<>();
    /** Apps that were starting when Wabi ended start one at a time, so that the second note is the culprit's alone. */
    private final Semaphore suspects = new Semaphore(1);

    /** A start under way. */
    public static final class Attempt {
        private volatile @Nullable ClassLoader loader;
        private volatile @Nullable Thread thread;

        /** Called on the thread that is about to run the app's code. */
        public void runsCodeOf(@Nullable ClassLoader appLoader) {
            loader = appLoader;
            thread = Thread.currentThread();
        }

        private Optional<Thread> exitCaller() {
            return ExitCalls.callers().stream()
                    .filter(caller ->
                            caller.equals(thread) || (loader != null && loader.equals(caller.getContextClassLoader())))
                    .findFirst();
        }
    }

    /** The start itself. */
    public interface Start<T> {
        T run(Attempt attempt) throws Failure;
    }

    public StartAttempts(Path folder) {
        this.folder = folder;
    }

    /** A swap installs its content as a new bundle each time, so its notes go by a key that stays the same. */
    public void identify(Bundle bundle, @Nullable String key) {
        keys.compute(bundle, (same, before) -> key);
    }

    /** Whether the next start of this content is its last try. */
    public boolean isSuspect(String key) {
        return noteOn(key).equals(Map.of("ends", "1"));
    }

    /** @throws Failure also if the app is set aside, or calls System.exit */
    public <T> T guard(Bundle bundle, Future<?> cancelled, Start<T> start) throws Failure {
        String key = keys.getOrDefault(bundle, bundle.getLocation() + " " + bundle.getLastModified());
        Map<String, String> note = noteOn(key);
        boolean suspect = isSuspect(key);
        if (!note.isEmpty() && !suspect) {
            throw setAside(note.getOrDefault("reason", "Wabi ended twice while it started"));
        }
        boolean alone = suspect && awaitTurn(cancelled);
        Attempt attempt = new Attempt();
        try {
            write(key, Map.of("ends", suspect ? "2" : "1"));
            return start.run(attempt);
        } catch (Failure failure) {
            throw reasonForExit(attempt).map(StartAttempts::setAside).orElse(failure);
        } finally {
            reasonForExit(attempt)
                    .ifPresentOrElse(reason -> write(key, Map.of("reason", reason)), () -> Disk.delete(fileOf(key)));
            if (alone) {
                suspects.release();
            }
        }
    }

    private static Failure setAside(String reason) {
        return new Failure(Failure.Kind.SET_ASIDE, reason + "; to try again, touch its file or deploy it anew", null);
    }

    private static Optional<String> reasonForExit(Attempt attempt) {
        return attempt.exitCaller()
                .map(caller ->
                        "It is set aside, since it called System.exit while it started" + Whereabouts.of(caller));
    }

    private boolean awaitTurn(Future<?> cancelled) {
        try {
            while (!cancelled.isDone()) {
                if (suspects.tryAcquire(100, TimeUnit.MILLISECONDS)) {
                    return true;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return false;
    }

    private Map<String, String> noteOn(String key) {
        try {
            return Disk.load(fileOf(key));
        } catch (IOException lostToAPowerCut) {
            return Map.of();
        }
    }

    /** Without a sync: the note must outlast the process, and a power cut is no app's fault. */
    private void write(String key, Map<String, String> note) {
        try {
            Disk.storeWithoutSync(fileOf(key), note);
        } catch (IOException e) {
            LOG.warn("Cannot note the start of an app: {}", e.toString());
        }
    }

    private Path fileOf(String key) {
        return folder.resolve(Disk.digest(key) + ".properties");
    }
}
