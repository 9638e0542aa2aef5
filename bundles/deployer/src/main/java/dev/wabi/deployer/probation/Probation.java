package dev.wabi.deployer.probation;

import dev.wabi.api.app.RecordedGet;
import dev.wabi.deployer.support.Threads;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Compares a new version's answers with the old one's, kind by kind, by the Cochran-Mantel-Haenszel test. The version
 * fails when it has given more answers of 500 than chance explains.
 */
public final class Probation {
    /** Standard deviations. High, since the test is repeated after each failure. */
    private static final double SIGNIFICANT = 4;

    private static final int LONGEST_EXAMPLE = 120;

    private final AnswerHistory before;
    private final int leastFailures;
    private final Instant end;
    private final CompletableFuture<Optional<String>> verdict = new CompletableFuture<>();
    private final Map<Long, Tally> tallies = new HashMap<>();
    private int failures;
    private double excess;
    private double variance;

    /** One kind's two-by-two table. */
    private record Tally(Outcomes old, long answers, long failures) {
        /** How many more of the failures are the new version's than if both versions failed equally often. */
        double excess() {
            return failures - answers * allFailures() / all();
        }

        double variance() {
            double product = (double) answers * old.count() * allFailures() * (all() - allFailures());
            return product == 0 ? 0 : product / (all() * all() * (all() - 1));
        }

        private double all() {
            return (double) answers + old.count();
        }

        private double allFailures() {
            return (double) failures + old.failures();
        }
    }

    public Probation(AnswerHistory before, ProbationSettings settings) {
        this.before = before;
        this.leastFailures = settings.failures();
        this.end = Instant.now().plus(settings.duration());
        Threads.after(settings.duration(), new Pass(verdict));
    }

    /** Keeps the timer from holding the probation, and with it the old version's history. */
    private record Pass(CompletableFuture<Optional<String>> verdict) implements Runnable {
        @Override
        public void run() {
            verdict.complete(Optional.empty());
        }
    }

    int leastFailures() {
        return leastFailures;
    }

    List<RecordedGet> examples() {
        return before.examples();
    }

    public Instant end() {
        return end;
    }

    /** Why the version failed, completed on the thread of the request that decided it; empty if it passed. */
    public CompletableFuture<Optional<String>> verdict() {
        return verdict;
    }

    void judge(long kind, boolean failed, Supplier<String> example) {
        int total = count(kind, failed);
        if (total > 0) {
            String request = example.get();
            verdict.complete(Optional.of("it answered 500 to " + total + " requests of kinds that the version before"
                    + " answered well, the last being "
                    + request.substring(0, Math.min(request.length(), LONGEST_EXAMPLE))));
        }
    }

    /** Returns the number of failures if they are too many, and else 0. */
    private synchronized int count(long kind, boolean failed) {
        Tally was = tallies.get(kind);
        if (was == null) {
            was = new Tally(before.of(kind), 0, 0);
            if (!was.old().worksLately()) {
                return 0;
            }
        }
        Tally now = new Tally(was.old(), was.answers() + 1, was.failures() + (failed ? 1 : 0));
        tallies.put(kind, now);
        failures += failed ? 1 : 0;
        excess += now.excess() - was.excess();
        variance += now.variance() - was.variance();
        return failed && failures >= leastFailures && excess > SIGNIFICANT * Math.sqrt(variance) ? failures : 0;
    }
}
