package dev.wabi.sessions.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.sessions.serial.Parcel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SessionFormatTest {
    private final Random random = new Random(24);

    @Test
    void readsWhatItWrote() throws IOException {
        for (int round = 0; round < 50; round++) {
            List<ParkedSession> sessions = sessions(random.nextInt(4));
            assertThat(read(write(sessions))).usingRecursiveComparison().isEqualTo(sessions);
        }
    }

    @Test
    void noticesAnyFlippedBitAndAnyMissingEnd() throws IOException {
        byte[] whole = write(sessions(3));
        for (int at = 0; at < whole.length; at++) {
            byte[] flipped = whole.clone();
            flipped[at] ^= (byte) (1 << random.nextInt(8));
            byte[] cut = Arrays.copyOf(whole, at);
            assertThatThrownBy(() -> read(flipped)).isInstanceOf(SessionFormat.Unreadable.class);
            assertThatThrownBy(() -> read(cut)).isInstanceOf(SessionFormat.Unreadable.class);
        }
    }

    @Test
    void namesAVersionThatItDoesNotKnow() throws IOException {
        byte[] file = write(List.of());
        file[11] = 2;
        assertThatThrownBy(() -> read(file)).hasMessage("it has format version 2, and this Wabi reads version 1");
    }

    private List<ParkedSession> sessions(int count) {
        return Stream.generate(() -> new ParkedSession(
                        "id" + random.nextInt(),
                        random.nextLong(),
                        random.nextLong(),
                        random.nextLong(),
                        random.nextInt(),
                        random.nextBoolean(),
                        map(),
                        Stream.generate(() -> new Parcel(map(), bytes()))
                                .limit(random.nextInt(3))
                                .toList()))
                .limit(count)
                .toList();
    }

    private Map<String, byte[]> map() {
        Map<String, byte[]> map = new LinkedHashMap<>();
        random.ints(random.nextInt(3), 0, 0xD000).forEach(letter -> map.put(Character.toString(letter), bytes()));
        return map;
    }

    private byte[] bytes() {
        byte[] bytes = new byte[random.nextInt(20)];
        random.nextBytes(bytes);
        return bytes;
    }

    private static byte[] write(List<ParkedSession> sessions) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        SessionFormat.write(sessions, out);
        return out.toByteArray();
    }

    private static List<ParkedSession> read(byte[] file) throws IOException {
        return SessionFormat.read(new ByteArrayInputStream(file));
    }
}
