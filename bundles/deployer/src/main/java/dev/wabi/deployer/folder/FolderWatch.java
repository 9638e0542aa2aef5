package dev.wabi.deployer.folder;

import dev.wabi.api.background.BackgroundLoop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.Objects;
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
    private final @Nullable WatchService service;
    private final BackgroundLoop loop;
    private @Nullable WatchKey registration;
    private @Nullable Object registeredIdentity;
    private boolean changed;

    /** @param scan returns whether a change is being waited for */
    public FolderWatch(Path folder, Duration interval, Callable<Boolean> scan) {
        this.folder = folder;
        this.interval = interval;
        this.scan = scan;
        this.service = open(folder);
        this.loop = BackgroundLoop.start("wabi-deploy-folder", this::scanAndWait);
    }

    @Override
    public void close() {
        loop.close();
        if (service != null) {
            BackgroundLoop.attempt("Ending the watch of " + folder, service::close);
        }
    }

    private void scanAndWait() throws Exception {
        // Before the scan, or a change in between would go unreported.
        boolean watched = service != null && register(service);
        long start = System.nanoTime();
        long pause = scan.call() ? Math.min(WAITING_MILLIS, interval.toMillis()) : interval.toMillis();
        // A copy raises an event for each block, and scans must not take more than half the time.
        if (changed) {
            TimeUnit.NANOSECONDS.sleep(Math.min(System.nanoTime() - start, TimeUnit.MILLISECONDS.toNanos(pause)));
        }
        WatchKey key = null;
        if (service != null && watched) {
            key = service.poll(pause, TimeUnit.MILLISECONDS);
        } else {
            Thread.sleep(service == null ? pause : Math.min(pause, WAITING_MILLIS));
        }
        changed = key != null;
        if (key != null) {
            key.pollEvents();
            key.reset();
        }
    }

    private static @Nullable WatchService open(Path folder) {
        try {
            return folder.getFileSystem().newWatchService();
        } catch (IOException e) {
            LOG.info("{} is polled, since it cannot be watched: {}", folder, e.toString());
            return null;
        }
    }

    /** Registers anew if the folder has been deleted or replaced. */
    private boolean register(WatchService watcher) {
        try {
            Object identity =
                    Files.readAttributes(folder, BasicFileAttributes.class).fileKey();
            if (registration == null || !registration.isValid() || !Objects.equals(identity, registeredIdentity)) {
                registeredIdentity = identity;
                registration = folder.register(
                        watcher,
                        StandardWatchEventKinds.ENTRY_CREATE,
                        StandardWatchEventKinds.ENTRY_DELETE,
                        StandardWatchEventKinds.ENTRY_MODIFY);
            }
            return true;
        } catch (IOException e) {
            registration = null;
            return false;
        }
    }
}
