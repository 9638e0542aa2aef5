package dev.wabi.connector.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.DateFormatter;
import java.util.Date;
import java.util.Random;
import org.junit.jupiter.api.Test;

class HeaderRulesTest {
    @Test
    void datesAreThoseOfNetty() {
        new Random(1)
                .longs(2000, 0, 10_000_000_000L)
                .forEach(second -> assertThat(HeaderRules.format(second))
                        .isEqualTo(DateFormatter.format(new Date(second * 1000))));
    }
}
