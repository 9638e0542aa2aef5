package dev.wabi.deployer.folder;

import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Calls for a scan when the system reports a change in a folder, and at intervals for the changes that it does not. */
public final class FolderWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FolderWatch.class);
    private static final long WAITING_MILLIS = 200;

    private final Path folder;
    private final Duration interval;
    private final Callable<Boolean> scan;
    private final Thread thread;
    private volatile boolean closed;
    private @Nullable WatchKey registration;
    private @Nullable Object registeredIdentity;

    /** @param scan returns whether a change is being waited for */
    public FolderWatch(Path folder, Duration interval, Callable<Boolean> scan) {
        this.folder = folder;
        this.interval = interval;
        this.scan = scan;
        this.thread = Threads.start("wabi-deploy-folder", this::watch);
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
    }

    private void watch() {
        try (WatchService service = open()) {
            boolean changed = false;
            while (!closed) {
                long start = System.nanoTime();
                long pause = scan.call() ? Math.min(WAITING_MILLIS, interval.toMillis()) : interval.toMillis();
                // A copy raises an event for each block, and scans must not take more than half the time.
                if (changed) {
                    TimeUnit.NANOSECONDS.sleep(
                            Math.min(System.nanoTime() - start, TimeUnit.MILLISECONDS.toNanos(pause)));
                }
                changed = awaitChange(service, pause);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (Exception e) {
            if (!closed) {
                LOG.error("{} is no longer watched", folder, e);
            }
        }
    }

    private @Nullable WatchService open() {
        try {
            return folder.getFileSystem().newWatchService();
        } catch (IOException e) {
            LOG.info("{} is polled, since it cannot be watched: {}", folder, e.toString());
            return null;
        }
    }

    /** Says whether the system reported one. */
    private boolean awaitChange(@Nullable WatchService service, long millis) throws InterruptedException {
        if (service == null || !register(service)) {
            Thread.sleep(millis);
            return false;
        }
        WatchKey key = service.poll(millis, TimeUnit.MILLISECONDS);
        if (key != null) {
            key.pollEvents();
            key.reset();
        }
        return key != null;
    }

    /** Registers anew if the folder has been deleted or replaced. */
    private boolean register(WatchService service) {
        if (registration != null
                && registration.isValid()
                && registeredIdentity != null
                && registeredIdentity.equals(identity())) {
            return true;
        }
        try {
            registeredIdentity = identity();
            registration = Files.createDirectories(folder)
                    .register(
                            service,
                            StandardWatchEventKinds.ENTRY_CREATE,
                            StandardWatchEventKinds.ENTRY_DELETE,
                            StandardWatchEventKinds.ENTRY_MODIFY);
            return true;
        } catch (IOException e) {
            registration = null;
            return false;
        }
    }

    private @Nullable Object identity() {
        try {
            return Files.readAttributes(folder, BasicFileAttributes.class).fileKey();
        } catch (IOException gone) {
            return null;
        }
    }
}
