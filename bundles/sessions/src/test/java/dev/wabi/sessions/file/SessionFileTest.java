package dev.wabi.sessions.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.wabi.sessions.serial.AttributeGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SessionFileTest {
    private final Random random = new Random(24);

    @TempDir
    Path folder;

    @Test
    void readsWhatItWrote() throws IOException {
        for (int round = 0; round < 50; round++) {
            List<PassivatedSession> sessions = sessions(1 + random.nextInt(4));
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
            assertThatThrownBy(() -> read(flipped)).isInstanceOf(UnreadableFileException.class);
            assertThatThrownBy(() -> read(cut)).isInstanceOf(UnreadableFileException.class);
        }
    }

    @Test
    void namesAVersionThatItDoesNotKnow() throws IOException {
        byte[] file = write(sessions(1));
        file[11] = 2;
        assertThatThrownBy(() -> read(file)).hasMessage("it has format version 2, and this Wabi reads version 1");
    }

    @Test
    void versionOneIsWrittenAndReadByteForByte() throws IOException {
        byte[] file = HexFormat.of()
                .parseHex("5741424953455353000000010000000100000001410000000000000001000000"
                        + "00000000020000000000000003000000040100000001000000016e0000000105"
                        + "0000000100000001000000016100000001060000000107000000003cd2fb2f");
        List<PassivatedSession> sessions = List.of(new PassivatedSession(
                "A",
                1,
                2,
                3,
                4,
                true,
                Map.of("n", new byte[] {5}),
                List.of(new AttributeGroup(Map.of("a", new byte[] {6}), new byte[] {7}))));

        assertThat(read(file)).usingRecursiveComparison().isEqualTo(sessions);
        assertThat(write(sessions)).isEqualTo(file);
    }

    @Test
    void aDiskThatFillsUpLeavesAWholeFileOfTheSessionsBefore() throws IOException {
        List<PassivatedSession> sessions = sessions(2);
        SessionFileWriter writer = new SessionFileWriter(folder.resolve("written"));
        sessions.forEach(writer::write);
        boolean written = writer.append(out -> {
            out.write(new byte[20_000]);
            throw new IOException("No space left on device");
        });
        writer.finish();

        assertThat(written).isFalse();
        assertThat(read(Files.readAllBytes(folder.resolve("written"))))
                .usingRecursiveComparison()
                .isEqualTo(sessions);
    }

    private List<PassivatedSession> sessions(int count) {
        return Stream.generate(() -> new PassivatedSession(
                        "id" + random.nextInt(),
                        random.nextLong(),
                        random.nextLong(),
                        random.nextLong(),
                        random.nextInt(),
                        random.nextBoolean(),
                        map(),
                        Stream.generate(() -> new AttributeGroup(map(), bytes()))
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

    private byte[] write(List<PassivatedSession> sessions) throws IOException {
        SessionFileWriter writer = new SessionFileWriter(folder.resolve("written"));
        sessions.forEach(writer::write);
        writer.finish();
        return Files.readAllBytes(folder.resolve("written"));
    }

    private List<PassivatedSession> read(byte[] bytes) throws IOException {
        List<PassivatedSession> sessions = new ArrayList<>();
        try (SessionFile file = SessionFile.open(Files.write(folder.resolve("read"), bytes))) {
            for (int i = 0; i < file.size(); i++) {
                sessions.add(file.read(i));
            }
        }
        return sessions;
    }
}
