package dev.wabi.launcher.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A file that is renamed to NAME.1, NAME.2 and so on as it fills. The JDK's FileHandler numbers the live one too. */
final class RotatedFile {
    private final Path file;
    private final long maxBytes;
    private final int kept;
    private OutputStream out;
    private long size;

    RotatedFile(Path file, long maxBytes, int kept) throws IOException {
        this.file = file;
        this.maxBytes = maxBytes;
        this.kept = kept;
        this.out = open();
        this.size = Files.size(file);
    }

    synchronized void append(String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        if (size > 0 && size + bytes.length > maxBytes) {
            rotate();
        }
        out.write(bytes);
        size += bytes.length;
    }

    private void rotate() throws IOException {
        // If renaming fails, the old file takes another fill before the next attempt.
        size = 0;
        for (int age = kept; age > 0; age--) {
            if (Files.exists(aged(age - 1))) {
                Files.move(aged(age - 1), aged(age), StandardCopyOption.REPLACE_EXISTING);
            }
        }
        OutputStream full = out;
        out = open();
        full.close();
    }

    private Path aged(int age) {
        return age == 0 ? file : file.resolveSibling(file.getFileName() + "." + age);
    }

    /** Not a channel, which an interrupt of any thread that logs would close. */
    private OutputStream open() throws IOException {
        return new FileOutputStream(file.toFile(), true);
    }
}
