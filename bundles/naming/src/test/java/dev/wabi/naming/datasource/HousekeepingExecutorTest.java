package dev.wabi.naming.datasource;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class HousekeepingExecutorTest {
    @Test
    void aPeriodicTaskRunsAgainAfterAnError() throws InterruptedException {
        CountDownLatch runs = new CountDownLatch(2);
        HousekeepingExecutor executor = new HousekeepingExecutor("housekeeping", Thread::new);
        try {
            Future<?> task = executor.scheduleWithFixedDelay(
                    () -> {
                        runs.countDown();
                        if (runs.getCount() > 0) {
                            throw new OutOfMemoryError("passing");
                        }
                    },
                    0,
                    1,
                    TimeUnit.MILLISECONDS);

            assertThat(runs.await(60, TimeUnit.SECONDS)).isTrue();
            assertThat(task).isNotDone();
        } finally {
            executor.shutdownNow();
        }
    }
}
