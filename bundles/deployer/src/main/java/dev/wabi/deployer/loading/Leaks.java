package dev.wabi.deployer.loading;

import dev.wabi.api.runtime.Leak;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Follows the class loaders of stopped versions until they are collected. */
public final class Leaks {
    private static final int COLLECTIONS = 3;
    private static final long PAUSE_MILLIS = 100;

    private record Stopped(String contextPath, String version, Instant time, WeakReference<ClassLoader> loader) {
        boolean isGone() {
            return loader.refersTo(null);
        }

        boolean owns(Thread thread) {
            return Stream.of(thread.getContextClassLoader(), thread.getClass().getClassLoader())
                    .flatMap(start -> Stream.iterate(start, Objects::nonNull, ClassLoader::getParent))
                    .anyMatch(loader::refersTo);
        }
    }

    private final Queue<Stopped> stopped = new ConcurrentLinkedQueue<>();
    private final ReferenceQueue<ClassLoader> collected = new ReferenceQueue<>();

    public void watch(String contextPath, String version, ClassLoader loader) {
        if (Stream.generate(collected::poll).takeWhile(Objects::nonNull).count() > 0) {
            stopped.removeIf(Stopped::isGone);
        }
        stopped.add(new Stopped(contextPath, version, Instant.now(), new WeakReference<>(loader, collected)));
    }

    public List<Leak> find() {
        // Retired workers need a moment to end, and some references are cleared only by a second collection.
        for (int i = 0; i < COLLECTIONS && !stopped.isEmpty(); i++) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(PAUSE_MILLIS));
            System.gc();
            stopped.removeIf(Stopped::isGone);
        }
        Set<Thread> threads = Thread.getAllStackTraces().keySet();
        return stopped.stream()
                .map(version -> new Leak(
                        version.contextPath(),
                        version.version(),
                        version.time(),
                        threads.stream()
                                .filter(version::owns)
                                .map(Thread::getName)
                                .sorted()
                                .toList()))
                .toList();
    }
}
