package dev.wabi.security.login;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class NoncesTest {
    private final AtomicLong now = new AtomicLong(1000);
    private final Nonces nonces = new Nonces(() -> Instant.ofEpochMilli(now.get()));

    @Test
    void eachCountWorksOnceInAnyNearbyOrder() {
        Random random = new Random(5);
        String nonce = nonces.issue();
        Set<Long> used = new HashSet<>();
        for (int i = 0; i < 5000; i++) {
            long count = 1 + i / 2 + random.nextInt(40);
            assertThat(nonces.use(nonce, count)).as("count %d", count).isEqualTo(used.add(count));
        }
        assertThat(nonces.use(nonce, 5)).isFalse();
    }

    @Test
    void alteredForeignAndOldNoncesAreRefused() {
        String nonce = nonces.issue();

        assertThat(nonces.use("9" + nonce, 1)).isFalse();
        assertThat(nonces.use("", 1)).isFalse();
        assertThat(nonces.use(new Nonces(InstantSource.system()).issue(), 1)).isFalse();
        assertThat(nonces.use(nonce, 1)).isTrue();
        now.addAndGet(Nonces.LIFE.toMillis() + 1);
        assertThat(nonces.use(nonce, 2)).isFalse();
    }

    @Test
    void aNonceThatWasForgottenCannotBeReplayed() {
        String first = nonces.issue();
        assertThat(nonces.use(first, 1)).isTrue();
        for (int i = 0; i < Nonces.MAX_IN_USE; i++) {
            assertThat(nonces.use(nonces.issue(), 1)).isTrue();
        }
        assertThat(nonces.use(first, 1)).isFalse();
    }
}
