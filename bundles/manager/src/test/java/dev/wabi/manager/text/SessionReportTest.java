package dev.wabi.manager.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.session.IdleSessions;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SessionReportTest {
    @Test
    void aLongTimeoutHasWiderSteps() {
        assertThat(report(100 * 60, 0, 1, 2, 99, 100, 500))
                .containsExactly(
                        "Default maximum session inactive interval is [100] minutes",
                        "Inactive for [<2] minutes: [2] sessions",
                        "Inactive for [2 - <4] minutes: [1] sessions",
                        "Inactive for [98 - <100] minutes: [1] sessions",
                        "Inactive for [>=100] minutes: [2] sessions");
    }

    @Test
    void withoutATimeoutItCoversAnHour() {
        assertThat(report(-60, 59, 60))
                .containsExactly(
                        "Default maximum session inactive interval is [-1] minutes",
                        "Inactive for [59 - <60] minutes: [1] sessions",
                        "Inactive for [>=60] minutes: [1] sessions");
    }

    private static List<String> report(int timeoutSeconds, int... idleMinutes) {
        return SessionReport.of(new IdleSessions(
                timeoutSeconds,
                IntStream.of(idleMinutes).mapToObj(Duration::ofMinutes).toList()));
    }
}
