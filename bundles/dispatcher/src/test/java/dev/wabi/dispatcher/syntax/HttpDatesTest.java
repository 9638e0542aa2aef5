package dev.wabi.dispatcher.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class HttpDatesTest {
    @Test
    void aYearThatMillisecondsCannotHoldIsNoDate() {
        // The calendar repeats every 400 years, so both days are Saturdays.
        assertThat(HttpDates.parse("Sat, 01 Jan 2000 00:00:00 GMT")).hasValue(946_684_800_000L);
        assertThat(HttpDates.parse("Sat, 01 Jan +400002000 00:00:00 GMT")).isEmpty();
        assertThat(HttpDates.parse("Sun Nov  6 08:49:37 199488888888888888888888"))
                .isEmpty();
    }
}
