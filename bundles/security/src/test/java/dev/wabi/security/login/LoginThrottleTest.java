package dev.wabi.security.login;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class LoginThrottleTest {
    private final AtomicLong now = new AtomicLong(1000);
    private final LoginThrottle throttle = new LoginThrottle(3, 10, () -> Instant.ofEpochSecond(now.get()));

    @Test
    void theWaitDoublesUpToItsLimitAndASuccessEndsIt() {
        List<Integer> waits = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            int wait = attempt("a", "alice", false);
            waits.add(wait);
            if (wait > 0) {
                now.addAndGet(wait);
                assertThat(attempt("a", "alice", false)).isZero();
            }
        }
        assertThat(waits).containsExactly(0, 0, 0, 1, 2, 4, 8, 10);
        assertThat(attempt("a", "alice", true)).isEqualTo(10);
        assertThat(attempt("b", "alice", true)).isZero();
        now.addAndGet(10);
        assertThat(attempt("a", "alice", true)).isZero();
        assertThat(attempt("a", "alice", false) + attempt("a", "alice", false)).isZero();
    }

    @Test
    void manyNamesFromOneNetworkAreSlowedButNotItsKnownUsers() {
        assertThat(attempt("1:2:3:4:0:0:0:1", "alice", true)).isZero();
        for (int i = 0; i < 30; i++) {
            assertThat(attempt("1:2:3:4:0:0:1:" + i, "user" + i, false)).isZero();
        }
        assertThat(attempt("1:2:3:4:0:0:2:0", "next", false)).isEqualTo(1);
        assertThat(attempt("1:2:3:4:0:0:0:1", "alice", true)).isZero();
        assertThat(attempt("1:2:3:5:0:0:0:1", "next", false)).isZero();
    }

    @Test
    void oneNameFromManyAddressesIsSlowedUntilThatIsForgotten() {
        for (int i = 0; i < 30; i++) {
            assertThat(attempt("address" + i, i % 2 == 0 ? "alice" : "ALICE", false))
                    .isZero();
        }
        assertThat(attempt("new", "alice", false)).isEqualTo(1);
        now.addAndGet(LoginThrottle.MEMORY.toSeconds());
        assertThat(attempt("new", "alice", false) + attempt("newer", "alice", false))
                .isZero();
    }

    @Test
    void aBurstOfGuessesIsCutShortButNotABurstWithOnePassword() throws Exception {
        for (int i = 0; i < 100; i++) {
            throttle.begin("file", "a", "alice", "same");
        }
        throttle.begin("file", "a", "alice", "second");
        LoginThrottle.Attempt third = throttle.begin("file", "a", "alice", "third");

        assertThat(attempt("a", "alice", false)).isEqualTo(1);
        third.close();
        assertThat(attempt("a", "alice", false)).isZero();
    }

    @Test
    void memoryIsBounded() {
        for (int i = 0; i < 3 * LoginThrottle.MAX_RECORDS; i++) {
            attempt("address" + i, "user" + i, i % 2 == 0);
        }
        assertThat(throttle.size()).isEqualTo(2 * LoginThrottle.MAX_RECORDS);
    }

    /** The seconds to wait, or 0 if the attempt was made. */
    private int attempt(String address, String user, boolean right) {
        try (LoginThrottle.Attempt attempt = throttle.begin("file", address, user, "guess")) {
            attempt.settle(right);
            return 0;
        } catch (LoginPostponed postponed) {
            return postponed.seconds();
        }
    }
}
