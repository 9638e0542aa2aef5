package dev.wabi.dispatcher.context;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class InFlightTest {
    @Test
    void nobodyIsInsideOnceItHasClosedAndTheLimitHolds() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try {
            for (int round = 0; round < 200; round++) {
                InFlight gate = new InFlight();
                AtomicInteger inside = new AtomicInteger();
                AtomicBoolean drained = new AtomicBoolean();
                Callable<Boolean> visitor = () -> {
                    boolean sound = true;
                    for (int visit = 0; visit < 2000 && !gate.isClosed(); visit++) {
                        if (gate.tryEnter(2)) {
                            sound &= inside.incrementAndGet() <= 2 && !drained.get();
                            inside.decrementAndGet();
                            gate.leave();
                        }
                    }
                    return sound;
                };
                List<Future<Boolean>> visitors =
                        Stream.generate(() -> threads.submit(visitor)).limit(4).toList();

                drained.set(gate.closeWhenIdle(Duration.ofMinutes(1), () -> 0));

                assertThat(drained).isTrue();
                for (Future<Boolean> each : visitors) {
                    assertThat(each.get()).isTrue();
                }
            }
        } finally {
            threads.shutdownNow();
        }
    }

    @Test
    void itClosesAtTheBoundEvenWithARequestInside() throws InterruptedException {
        InFlight gate = new InFlight();
        gate.tryEnter(5);
        assertThat(gate.closeWhenIdle(Duration.ZERO, () -> 0)).isFalse();
        assertThat(gate.tryEnter(5)).isFalse();
        assertThat(gate.count()).isEqualTo(1);
    }

    @Test
    void aRequestThatNeverLeavesIsNotWaitedFor() throws InterruptedException {
        InFlight gate = new InFlight();
        gate.tryEnter(1);
        assertThat(gate.closeWhenIdle(Duration.ofMinutes(1), () -> 1)).isTrue();
        assertThat(gate.isClosed()).isTrue();
    }
}
