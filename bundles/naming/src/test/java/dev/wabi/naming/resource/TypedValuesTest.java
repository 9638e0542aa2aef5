package dev.wabi.naming.resource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.time.DayOfWeek;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedValuesTest {
    private static final ClassLoader APP = TypedValuesTest.class.getClassLoader();

    @Test
    void eachTypeComesBackFromItsText() {
        Random random = new Random(7);
        for (int round = 0; round < 200; round++) {
            for (Object value : List.of(
                    " " + random.nextInt(),
                    random.nextBoolean(),
                    (char) (33 + random.nextInt(500)),
                    (byte) random.nextInt(),
                    (short) random.nextInt(),
                    random.nextInt(),
                    random.nextLong(),
                    random.nextFloat(),
                    random.nextDouble(),
                    DayOfWeek.of(1 + random.nextInt(7)),
                    URI.create("urn:" + random.nextInt()))) {
                assertThat(TypedValues.convert(value.getClass().getName(), value.toString(), APP))
                        .isEqualTo(value);
            }
        }
        assertThat(TypedValues.convert("java.lang.Integer", "0x10", APP)).isEqualTo(16);
        assertThat(TypedValues.convert("java.lang.Integer", "010", APP)).isEqualTo(10);
    }

    @ParameterizedTest
    @CsvSource({
        "java.lang.Byte, 300, is not a java.lang.Byte",
        "java.lang.Character, ab, is not one character",
        "java.time.DayOfWeek, NEVER, is not a java.time.DayOfWeek",
        "no.Such, x, has no class no.Such",
        "java.lang.Object, x, cannot be made from text"
    })
    void textOfAnotherTypeIsRefusedWithTheReason(String type, String text, String reason) {
        assertThatThrownBy(() -> TypedValues.convert(type, text, APP)).hasMessageContaining(reason);
    }
}
