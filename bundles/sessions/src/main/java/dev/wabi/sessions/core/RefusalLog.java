package dev.wabi.sessions.core;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.session.SessionUnavailableException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the operator why an app's visitors get 503, at most once a minute. */
public final class RefusalLog {
    private static final Logger LOG = LoggerFactory.getLogger(RefusalLog.class);
    private static final long PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);

    private final String app;
    private final AtomicLong quietUntil = new AtomicLong(System.nanoTime());

    public RefusalLog(String contextPath) {
        this.app = ContextPaths.display(contextPath);
    }

    /** Returns the refusal, to be thrown. */
    public SessionUnavailableException logged(SessionUnavailableException refusal) {
        long until = quietUntil.get();
        long now = System.nanoTime();
        if (now - until >= 0 && quietUntil.compareAndSet(until, now + PAUSE_NANOS)) {
            LOG.warn("{}: a request cannot have its session: {}", app, refusal.getMessage());
        }
        return refusal;
    }
}
