package dev.wabi.deployer.probation;

import dev.wabi.api.app.AnswerObserver;
import dev.wabi.api.app.RecordedGet;
import dev.wabi.api.app.RunningApp;
import dev.wabi.api.config.AppSettings;
import dev.wabi.api.http.Exchange;
import dev.wabi.deployer.support.Threads;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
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
    /** The latest requests that can be sent again, the newest first. */
    private final Deque<RecordedGet> examples = new ArrayDeque<>();

    private Map<Long, Outcomes> recent = new HashMap<>();
    private Map<Long, Outcomes> older = Map.of();
    private volatile long nextSample = System.nanoTime() - BURST_NANOS;
    private volatile @Nullable Trial trial;

    private record Trial(Probation probation, Replay replay) {}

    public AnswerHistory(AppSettings app) {
        sessionCookie = app.get("cookieName").orElse("JSESSIONID");
    }

    /** Has each answer of this version judged, until the probation ends. */
    public void undergo(Probation probation, RunningApp app, Supplier<Runnable> holdVisitors) {
        trial = new Trial(probation, new Replay(app, probation, holdVisitors));
        Threads.after(probation.verdict(), () -> trial = null);
    }

    @Override
    public void answered(Exchange request, int status) {
        Trial ongoing = trial;
        boolean sampled = request.arrivalNanos() - nextSample >= 0;
        // Other errors are the client's, or say that something outside the app is down.
        if ((ongoing == null && !sampled) || (status >= 400 && status != 500)) {
            return;
        }
        long kind = RequestKind.of(request, sessionCookie);
        if (kind != RequestKind.NONE) {
            if (sampled) {
                note(kind, status == 500, request.arrivalNanos());
                if (status < 300 && RequestKind.isAnonymousGet(request)) {
                    addExample(RecordedGet.of(request));
                }
            }
            if (ongoing != null) {
                ongoing.probation()
                        .judge(kind, status == 500, () -> request.method() + " " + RequestKind.pathOf(request));
            }
        }
        if (ongoing != null) {
            ongoing.replay().answered(status == 500);
        }
    }

    synchronized List<RecordedGet> examples() {
        return List.copyOf(examples);
    }

    private synchronized void addExample(RecordedGet request) {
        examples.addFirst(request);
        if (examples.size() > Replay.REQUESTS) {
            examples.removeLast();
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
