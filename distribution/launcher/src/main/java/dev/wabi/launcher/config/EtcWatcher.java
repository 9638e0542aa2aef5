package dev.wabi.launcher.config;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;

import dev.wabi.api.background.BackgroundLoop;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Has etc/ read again as soon as the system reports a change, and every few seconds in any case, since links and
 * network file systems report none.
 */
public final class EtcWatcher {
    private static final String THREAD = "wabi-etc";
    private static final Duration POLL = Duration.ofSeconds(2);
    private static final long SETTLE_MILLIS = 20;

    private EtcWatcher() {}

    public static BackgroundLoop start(List<EtcFolder> folders, Runnable refresh) {
        try {
            WatchService changes = FileSystems.getDefault().newWatchService();
            for (EtcFolder folder : folders) {
                folder.path().register(changes, ENTRY_CREATE, ENTRY_MODIFY, ENTRY_DELETE);
            }
            return BackgroundLoop.start(THREAD, () -> {
                await(changes);
                refresh.run();
            });
        } catch (IOException e) {
            Logger.getLogger("dev.wabi.launcher").log(Level.FINE, "etc/ is polled, as it cannot be watched", e);
            return BackgroundLoop.every(THREAD, POLL, refresh::run);
        }
    }

    private static void await(WatchService changes) throws InterruptedException {
        WatchKey change = changes.poll(POLL.toMillis(), TimeUnit.MILLISECONDS);
        if (change != null) {
            // An editor empties a file before it writes it.
            Thread.sleep(SETTLE_MILLIS);
            change.pollEvents();
            change.reset();
        }
    }
}
