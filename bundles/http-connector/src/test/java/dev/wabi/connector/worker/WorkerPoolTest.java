package dev.wabi.connector.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class WorkerPoolTest {
    private static final Duration LONG = Duration.ofMinutes(5);

    /** Tiny idle times and renewals make workers retire just as they are called, where a wake-up could be lost. */
    @ParameterizedTest
    @CsvSource({"1, 0", "2, 20000", "8, 0", "8, 300000000000"})
    void noTaskIsLostOrRunsPastTheLimit(int limit, long idleNanos) {
        WorkerPool pool = new WorkerPool(limit, 100, Duration.ofNanos(idleNanos), WorkerThreads.platform());
        AtomicInteger running = new AtomicInteger();
        AtomicInteger peak = new AtomicInteger();
        ExecutorService producers = Executors.newFixedThreadPool(3);
        List<CompletableFuture<Void>> rounds = IntStream.range(0, 3)
                .mapToObj(seed -> CompletableFuture.runAsync(
                        () -> {
                            Random random = new Random(seed);
                            Semaphore done = new Semaphore(0);
                            for (int round = 0; round < 500; round++) {
                                int burst = 1 + random.nextInt(4);
                                for (int i = 0; i < burst; i++) {
                                    pool.submit(() -> {
                                        peak.accumulateAndGet(running.incrementAndGet(), Math::max);
                                        running.decrementAndGet();
                                        done.release();
                                    });
                                }
                                if (random.nextInt(50) == 0) {
                                    pool.renew();
                                }
                                done.acquireUninterruptibly(burst);
                            }
                        },
                        producers))
                .toList();

        rounds.forEach(round -> assertThat(round).succeedsWithin(Duration.ofSeconds(100)));
        assertThat(peak.get()).isBetween(1, limit);
        producers.shutdown();
        pool.stop();
    }

    @Test
    void blockedTasksDelayNoOtherUntilTheLimitAndThenTheQueueFills() throws Exception {
        WorkerPool pool = new WorkerPool(50, 2, LONG, WorkerThreads.platform());
        CountDownLatch entered = new CountDownLatch(50);
        CompletableFuture<Void> gate = new CompletableFuture<>();
        for (int i = 0; i < 50; i++) {
            pool.submit(() -> {
                entered.countDown();
                gate.join();
            });
        }
        entered.await();

        CountDownLatch queued = new CountDownLatch(2);
        assertThat(List.of(pool.offer(queued::countDown), pool.offer(queued::countDown), pool.offer(queued::countDown)))
                .containsExactly(true, true, false);
        assertThat(queued.getCount()).isEqualTo(2);
        gate.complete(null);
        queued.await();
        pool.stop();
    }

    @Test
    void aBurstIsNotRefusedWhileThereAreWorkersForIt() throws Exception {
        WorkerPool pool = new WorkerPool(20, 2, Duration.ofMinutes(1), WorkerThreads.platform());
        CountDownLatch ran = new CountDownLatch(22);
        for (int i = 0; i < 22; i++) {
            assertThat(pool.offer(ran::countDown)).isTrue();
        }
        assertThat(pool.offer(ran::countDown)).isFalse();
        pool.wakeIfNeeded();
        ran.await();
        pool.stop();
    }

    @Test
    void threadsEndWhenIdleRenewedOrStopped() throws Exception {
        threadOf(new WorkerPool(1, 1, Duration.ofMillis(10), WorkerThreads.platform()))
                .join();

        WorkerPool pool = new WorkerPool(1, 1, LONG, WorkerThreads.platform());
        Thread first = threadOf(pool);
        assertThat(threadOf(pool)).isSameAs(first);
        pool.renew();
        first.join();
        Thread second = threadOf(pool);
        pool.stop();
        second.join();
    }

    @Test
    void aTaskInheritsNothingFromItsSubmitterOrTheTaskBefore() throws Exception {
        WorkerPool pool = new WorkerPool(1, 9, LONG, WorkerThreads.platform());
        InheritableThreadLocal<String> secret = new InheritableThreadLocal<>();
        CompletableFuture<List<Object>> seen = new CompletableFuture<>();
        Thread app = new Thread(() -> {
            secret.set("the app's");
            pool.submit(() -> Thread.currentThread().interrupt());
            pool.submit(() -> seen.complete(
                    Arrays.asList(secret.get(), Thread.currentThread().getContextClassLoader(), Thread.interrupted())));
        });
        app.setContextClassLoader(new URLClassLoader(new URL[0]));
        app.start();

        assertThat(seen.get()).containsExactly(null, WorkerPool.class.getClassLoader(), false);
        pool.stop();
    }

    @Test
    void aTaskWhoseThreadCouldNotBeMadeRunsLater() {
        AtomicBoolean heapIsFull = new AtomicBoolean(true);
        WorkerPool pool = new WorkerPool(1, 9, LONG, task -> {
            if (heapIsFull.get()) {
                throw new OutOfMemoryError("made up");
            }
            return new Thread(task);
        });
        CompletableFuture<String> ran = new CompletableFuture<>();
        pool.submit(() -> ran.complete("ran"));
        heapIsFull.set(false);
        pool.wakeIfNeeded();
        assertThat(ran.join()).isEqualTo("ran");
        assertThat(threadOf(pool).isAlive()).isTrue();
        pool.stop();
    }

    @Test
    void virtualThreadsWorkOrSayWhatTheyNeed() throws Exception {
        if (Runtime.version().feature() >= 21) {
            assertThat(threadOf(new WorkerPool(1, 1, Duration.ZERO, WorkerThreads.virtual()))
                            .toString())
                    .startsWith("VirtualThread");
        } else {
            assertThatThrownBy(WorkerThreads::virtual).hasMessageContaining("needs Java 21");
        }
    }

    private static Thread threadOf(WorkerPool pool) {
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        pool.submit(() -> thread.complete(Thread.currentThread()));
        return thread.join();
    }
}
