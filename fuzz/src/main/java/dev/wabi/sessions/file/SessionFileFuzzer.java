package dev.wabi.sessions.file;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import dev.wabi.sessions.serial.AttributeGroup;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/**
 * Files of sessions, with the checksum put right. Only opening may throw, an UnreadableFileException. Each session of a
 * file that opens can be read, and found by its id.
 */
public final class SessionFileFuzzer {

    private SessionFileFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        SessionFileWriter writer = new SessionFileWriter(Path.of("seed.sessions"));
        for (String id : List.of("A", "B")) {
            writer.write(new PassivatedSession(
                    id,
                    1,
                    2,
                    3,
                    4,
                    true,
                    Map.of("n", new byte[1]),
                    List.of(new AttributeGroup(Map.of("a", new byte[2]), new byte[3]))));
        }
        writer.finish();
        Corpus.add(Files.readAllBytes(Path.of("seed.sessions")));
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        byte[] bytes = input.clone();
        int end = bytes.length - SessionFormat.CHECKSUM_BYTES;
        if (end >= 0) {
            CRC32 checksum = new CRC32();
            checksum.update(bytes, 0, end);
            ByteBuffer.wrap(bytes).putLong(end, checksum.getValue());
        }
        SessionFile file;
        try {
            file = SessionFile.open(Fixtures.file("input.sessions", bytes));
        } catch (UnreadableFileException damaged) {
            return;
        }
        try (file) {
            for (int i = 0; i < file.size(); i++) {
                check(file.nextLike(file.read(i).id(), i) == i, "a session is found by its id");
            }
        }
    }
}
