package dev.wabi.deployer.probation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.config.AppSettings;
import java.time.Duration;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbationTest {
    private static final ProbationSettings USUAL = new ProbationSettings(Duration.ofHours(1), 5, null, Duration.ZERO);

    private final Random random = new Random(15);

    @ParameterizedTest
    @CsvSource({"1, 1", "1, 5", "1, 500", "100, 100", "100, 2000"})
    void aVersionThatAlwaysFailsGoesWithinTwentyFailures(int kinds, int answersBefore) {
        AnswerHistory before = new AnswerHistory(AppSettings.NONE);
        IntStream.range(0, answersBefore).forEach(i -> before.note(1 + i % kinds, false, 0));
        Probation probation = new Probation(before, USUAL);

        int failures = 0;
        while (!probation.verdict().isDone() && failures < 100) {
            probation.judge(1 + failures++ % kinds, true, () -> "GET /");
        }
        assertThat(failures).isBetween(5, 20);
    }

    @ParameterizedTest
    @CsvSource({"0.02", "0.1", "0.5"})
    void aVersionThatFailsAsOftenAsTheOldOneSeldomGoes(double rate) {
        int rolledBack = 0;
        for (int swap = 0; swap < 200; swap++) {
            AnswerHistory before = new AnswerHistory(AppSettings.NONE);
            IntStream.range(0, 200).forEach(i -> before.note(1 + i % 4, random.nextDouble() < rate, 0));
            Probation probation = new Probation(before, USUAL);
            IntStream.range(0, 2000).forEach(i -> probation.judge(1 + i % 4, random.nextDouble() < rate, () -> ""));
            rolledBack += probation.verdict().isDone() ? 1 : 0;
        }
        assertThat(rolledBack).isLessThanOrEqualTo(2);
    }

    @Test
    void oneBrokenPageAmongManyGoodOnesIsFound() {
        AnswerHistory before = new AnswerHistory(AppSettings.NONE);
        IntStream.range(0, 2000).forEach(i -> before.note(1 + i % 50, false, 0));
        Probation probation = new Probation(before, USUAL);
        IntStream.range(0, 50 * 5).forEach(i -> probation.judge(1 + i % 50, i % 50 == 7, () -> "GET /seven"));

        assertThat(probation.verdict().getNow(Optional.empty()).orElse("")).contains("5 requests", "GET /seven");
    }

    @Test
    void whatTheOldVersionNeverSawOrFailedOfLateDoesNotCount() {
        AnswerHistory before = new AnswerHistory(AppSettings.NONE);
        IntStream.range(0, 63).forEach(i -> before.note(1, i >= 60, 0));
        Probation probation = new Probation(before, USUAL);
        IntStream.range(0, 1000).forEach(i -> probation.judge(1 + i % 2, true, () -> ""));

        assertThat(probation.verdict()).isNotDone();
    }
}
