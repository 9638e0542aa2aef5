package dev.wabi.console.shell;

import dev.wabi.api.config.TextFiles;
import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Standard input that is not a terminal: no prompt, no editing. */
final class PipedInput implements Input {
    private static final int MAX_LINE_BYTES = 64 << 10;

    /** Not System.in, which an app can replace. */
    private final InputStream in = new FileInputStream(FileDescriptor.in);

    /** Byte by byte, so that no line is left in a buffer of this bundle when it is replaced. */
    @Override
    public @Nullable String next() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                return line.size() == 0 ? null : TextFiles.decode(line.toByteArray());
            }
            if (line.size() == MAX_LINE_BYTES) {
                throw new IOException("a line is longer than " + MAX_LINE_BYTES + " bytes");
            }
            line.write(next);
        }
        return TextFiles.decode(line.toByteArray()).strip();
    }

    @Override
    public void close() {
        // Standard input belongs to the process.
    }
}
