package dev.wabi.deployer.probation;

import dev.wabi.api.app.AnswerObserver;
import dev.wabi.api.config.AppSettings;
import dev.wabi.api.http.Exchange;
import dev.wabi.deployer.support.Threads;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * How one version has answered each kind of request, for the probation of the next. Under load it notes only a sample,
 * so that nearly every request costs it two reads.
 */
public final class AnswerHistory implements AnswerObserver {
    private static final long SAMPLE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
    private static final long BURST_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final int KINDS_PER_GENERATION = 2000;

    private final String sessionCookie;
    private Map<Long, Outcomes> recent = new HashMap<>();
    private Map<Long, Outcomes> older = Map.of();
    private volatile long nextSample = System.nanoTime() - BURST_NANOS;
    private volatile @Nullable Probation probation;

    public AnswerHistory(AppSettings app) {
        sessionCookie = app.get("cookieName").orElse("JSESSIONID");
    }

    /** Has each answer of this version judged, until the probation ends. */
    public void undergo(Probation trial) {
        probation = trial;
        Threads.after(trial.verdict(), () -> probation = null);
    }

    @Override
    public void answered(Exchange request, int status) {
        Probation trial = probation;
        boolean sampled = request.arrivalNanos() - nextSample >= 0;
        // Other errors are the client's, or say that something outside the app is down.
        if ((trial == null && !sampled) || (status >= 400 && status != 500)) {
            return;
        }
        long kind = RequestKind.of(request, sessionCookie);
        if (kind != RequestKind.NONE) {
            if (sampled) {
                note(kind, status == 500, request.arrivalNanos());
            }
            if (trial != null) {
                trial.judge(kind, status == 500, () -> request.method() + " " + RequestKind.pathOf(request));
            }
        }
    }

    synchronized Outcomes of(long kind) {
        return recent.getOrDefault(kind, older.getOrDefault(kind, Outcomes.NONE));
    }

    synchronized void note(long kind, boolean failed, long now) {
        nextSample = (now - nextSample > BURST_NANOS ? now - BURST_NANOS : nextSample) + SAMPLE_NANOS;
        recent.put(kind, of(kind).then(failed));
        if (recent.size() >= KINDS_PER_GENERATION) {
            older = recent;
            recent = new HashMap<>();
        }
    }
}
