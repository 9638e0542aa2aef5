package dev.wabi.api.background;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class BackgroundLoopTest {
    @Test
    void goesOnAfterAnErrorAndAStrayInterrupt() throws InterruptedException {
        AtomicInteger turns = new AtomicInteger();
        BackgroundLoop loop = BackgroundLoop.every("test-loop", Duration.ofMillis(1), () -> {
            switch (turns.incrementAndGet()) {
                case 1 -> throw new OutOfMemoryError("made up");
                case 2 -> Thread.currentThread().interrupt();
                default -> {}
            }
        });
        await().until(() -> turns.get() > 3);

        loop.close();
        assertThat(loop.awaitEnd(Duration.ofSeconds(30))).isTrue();
        assertThat(Liveness.deadParts()).isEmpty();
    }

    @Test
    void namesAPartThatIsGoneWhileItIsWatched() {
        AtomicBoolean alive = new AtomicBoolean(true);
        Liveness.Watch watch = Liveness.watch("event loop", alive::get);
        assertThat(Liveness.deadParts()).isEmpty();
        alive.set(false);
        assertThat(Liveness.deadParts()).containsExactly("event loop");
        watch.close();
        assertThat(Liveness.deadParts()).isEmpty();
    }
}
