package dev.wabi.launcher.config;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Has etc/ read again as soon as the system reports a change, and every few seconds in any case, since links and
 * network file systems report none.
 */
public final class EtcWatcher {
    private static final long POLL_MILLIS = 2000;
    private static final long SETTLE_MILLIS = 20;

    private EtcWatcher() {}

    public static void start(EtcFolder etc, Runnable refresh) {
        Thread thread = new Thread(() -> watch(etc, refresh), "wabi-etc");
        thread.setDaemon(true);
        thread.start();
    }

    private static void watch(EtcFolder etc, Runnable refresh) {
        WatchService changes = subscribe(etc);
        try {
            while (!Thread.interrupted()) {
                WatchKey change = changes == null ? null : changes.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (changes == null) {
                    Thread.sleep(POLL_MILLIS);
                } else if (change != null) {
                    // An editor empties a file before it writes it.
                    Thread.sleep(SETTLE_MILLIS);
                    change.pollEvents();
                    change.reset();
                }
                refresh.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static @Nullable WatchService subscribe(EtcFolder etc) {
        try {
            WatchService changes = FileSystems.getDefault().newWatchService();
            for (Path folder : etc.folders()) {
                folder.register(changes, ENTRY_CREATE, ENTRY_MODIFY, ENTRY_DELETE);
            }
            return changes;
        } catch (IOException e) {
            Logger.getLogger("dev.wabi.launcher").log(Level.FINE, "etc/ is polled, as it cannot be watched", e);
            return null;
        }
    }
}
