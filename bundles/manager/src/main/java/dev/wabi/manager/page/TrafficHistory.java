package dev.wabi.manager.page;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The requests of the last two minutes, counted in intervals. Counting takes no lock. */
final class TrafficHistory {
    static final int INTERVAL_SECONDS = 2;
    static final int INTERVALS = 60;

    /** With room for the interval that is being counted, and for one that begins during a read. */
    private final AtomicReferenceArray<@Nullable Interval> ring = new AtomicReferenceArray<>(INTERVALS + 2);

    private volatile long latest;

    /**
     * One number for each finished interval, the oldest first.
     *
     * @param errors answers with a status from 500 up
     * @param micros the sum of the requests' durations
     */
    record Series(int intervalSeconds, List<Long> requests, List<Long> errors, List<Long> micros, long slowestMicros) {}

    private record Interval(
            long number, LongAdder requests, LongAdder errors, LongAdder micros, LongAccumulator slowestMicros) {
        Interval(long number) {
            this(number, new LongAdder(), new LongAdder(), new LongAdder(), new LongAccumulator(Math::max, 0));
        }
    }

    TrafficHistory(Instant now) {
        latest = numberOf(now);
    }

    void count(Instant now, int status, Duration duration) {
        long number = numberOf(now);
        Interval interval = ring.get(slotOf(number));
        while (interval == null || interval.number != number) {
            ring.compareAndSet(slotOf(number), interval, new Interval(number));
            latest = number;
            interval = ring.get(slotOf(number));
        }
        long micros = duration.toNanos() / 1000;
        interval.requests.increment();
        interval.errors.add(status >= 500 ? 1 : 0);
        interval.micros.add(micros);
        interval.slowestMicros.accumulate(micros);
    }

    boolean isEmpty(Instant now) {
        return numberOf(now) - latest > INTERVALS;
    }

    Series read(Instant now) {
        List<Long> requests = new ArrayList<>();
        List<Long> errors = new ArrayList<>();
        List<Long> micros = new ArrayList<>();
        long slowest = 0;
        for (long number = numberOf(now) - INTERVALS; number < numberOf(now); number++) {
            Interval stored = ring.get(slotOf(number));
            Interval interval = stored != null && stored.number == number ? stored : new Interval(number);
            requests.add(interval.requests.sum());
            errors.add(interval.errors.sum());
            micros.add(interval.micros.sum());
            slowest = Math.max(slowest, interval.slowestMicros.get());
        }
        return new Series(INTERVAL_SECONDS, requests, errors, micros, slowest);
    }

    private static long numberOf(Instant time) {
        return time.getEpochSecond() / INTERVAL_SECONDS;
    }

    private int slotOf(long number) {
        return Math.floorMod(number, ring.length());
    }
}
