package dev.wabi.manager.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class TrafficHistoryTest {
    private static final Instant START = Instant.ofEpochSecond(1000);

    private final TrafficHistory history = new TrafficHistory(START);

    @Test
    void showsAnIntervalFromItsEndForTwoMinutes() {
        history.count(START, 404, Duration.ofMillis(1));
        history.count(START.plusSeconds(1), 500, Duration.ofMillis(3));
        assertThat(history.read(START.plusSeconds(1)).requests()).containsOnly(0L);

        TrafficHistory.Series series = history.read(START.plusSeconds(2));
        assertThat(series.requests()).hasSize(60).endsWith(0L, 2L);
        assertThat(series.errors()).endsWith(1L);
        assertThat(series.micros()).endsWith(4000L);
        assertThat(series.slowestMicros()).isEqualTo(3000);

        assertThat(history.read(START.plusSeconds(120)).requests()).startsWith(2L);
        assertThat(history.isEmpty(START.plusSeconds(120))).isFalse();
        assertThat(history.isEmpty(START.plusSeconds(122))).isTrue();
    }

    @Test
    void oldCountsDoNotComeRoundAgain() {
        history.count(START, 200, Duration.ZERO);
        for (int seconds = 122; seconds < 400; seconds++) {
            assertThat(history.read(START.plusSeconds(seconds)).requests()).containsOnly(0L);
        }
        history.count(START.plusSeconds(124), 200, Duration.ZERO);
        assertThat(history.read(START.plusSeconds(126)).requests()).endsWith(1L);
    }
}
