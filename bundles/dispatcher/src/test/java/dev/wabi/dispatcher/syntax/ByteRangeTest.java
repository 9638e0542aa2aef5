package dev.wabi.dispatcher.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ByteRangeTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bytes=0-4|0-4",
                "bytes=95-|95-99",
                "bytes=-5|95-99",
                "bytes=-500|0-99",
                "bytes=90-99999999999999999999|90-99",
                "Bytes=0-0, 200-, 9-9|0-0 9-9",
                "bytes=100-|''",
                "bytes=-0|''",
                "bytes=5-4|''",
                "bytes=x|''",
                "lines=1-2|",
                "bytes=0-,0-|"
            })
    void readsRangesOfAHundredBytes(String header, String expected) {
        List<ByteRange> ranges = ByteRange.parse(header, 100);
        assertThat(
                        ranges == null
                                ? null
                                : ranges.stream()
                                        .map(range -> range.first() + "-" + range.last())
                                        .collect(Collectors.joining(" ")))
                .isEqualTo(expected);
    }

    @Test
    void rangesStayInsideTheFileAndNeverMultiplyIt() {
        Samples samples = new Samples(7);
        int seen = 0;
        for (int run = 0; run < Samples.RUNS; run++) {
            String header =
                    "bytes=" + samples.text(6, "0", "7", "-", "-", ",", "3-9,", "-4,", " ", "99999999999999999999");
            long size = samples.below(30);
            List<ByteRange> ranges = Objects.requireNonNullElse(ByteRange.parse(header, size), List.of());
            seen += ranges.size();
            assertThat(ranges)
                    .as(header)
                    .allMatch(range -> 0 <= range.first() && range.first() <= range.last() && range.last() < size);
            assertThat(ranges.stream().mapToLong(ByteRange::length).sum())
                    .as(header)
                    .isLessThanOrEqualTo(size);
        }
        assertThat(seen).isGreaterThan(500);
    }
}
