package dev.wabi.dispatcher.app;

import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.SessionTracking;
import dev.wabi.dispatcher.dispatch.OtherApps;
import dev.wabi.dispatcher.request.AppScope;
import dev.wabi.dispatcher.request.Request;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Leads from one app into another by the rules that hold for a client's request during an update. The caller is in the
 * middle of its work, so here the request waits on its thread.
 */
public final class CrossContext implements OtherApps {
    /** How long a request waits for its session to leave an older version, before it goes to that version instead. */
    public static final long HANDOVER_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    public static final long HANDOVER_POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    private final AppDirectory directory;
    private final long holdNanos;

    CrossContext(AppDirectory directory, Duration hold) {
        this.directory = directory;
        this.holdNanos = hold.toNanos();
    }

    @Override
    public @Nullable AppContext find(AppContext caller, String path) {
        AppDirectory.Entry entry = awaitRunning(caller, path, System.nanoTime());
        return entry == null ? null : entry.versions().get(0).servletContext();
    }

    @Override
    public @Nullable AppScope enter(AppContext target, Request request) {
        String path = target.definition().contextPath();
        long began = System.nanoTime();
        do {
            AppDirectory.Entry entry = awaitRunning(request.response().context(), path, began);
            if (entry == null || !entry.versions().get(0).servletContext().isVersionOf(target)) {
                return null;
            }
            List<WebApp> versions = entry.versions();
            for (WebApp version : System.nanoTime() - began > HANDOVER_NANOS ? versions : versions.subList(0, 1)) {
                AppScope scope = version.tryEnterFromOtherApp(request);
                if (scope != null) {
                    return scope;
                }
            }
        } while (pause(began));
        throw new SessionUnavailableException("No version of " + path + " can have the session just now", null);
    }

    /** Whether an id is that of a live session in another app that shares its cookie with this one. */
    boolean isSharedSessionId(AppContext app, String id) {
        SessionTracking tracking = app.options().tracking();
        return directory
                .serving()
                .filter(other -> other.servletContext().options().tracking().sharesCookieWith(tracking))
                .anyMatch(other -> !other.servletContext().isVersionOf(app) && other.hasSession(id));
    }

    /** A caller that is itself starting or stopping does not wait, since the other app may be waiting for it. */
    private AppDirectory.@Nullable Entry awaitRunning(AppContext caller, String path, long began) {
        AppDirectory.Entry entry = directory.lookUp(path);
        while (entry != null && entry.held() && isServing(caller) && pause(began)) {
            entry = directory.lookUp(path);
        }
        return entry == null || entry.versions().isEmpty() ? null : entry;
    }

    private boolean isServing(AppContext app) {
        AppDirectory.Entry entry = directory.lookUp(app.definition().contextPath());
        return entry != null && entry.versions().stream().anyMatch(version -> version.servletContext() == app);
    }

    /** Returns false if the time is up. */
    private boolean pause(long began) {
        LockSupport.parkNanos(HANDOVER_POLL_NANOS);
        return System.nanoTime() - began < holdNanos && !Thread.currentThread().isInterrupted();
    }
}
