package dev.wabi.itests.servlet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import javax.servlet.ServletContext;

/** Writes what happens in an app to the file that its context parameter {@code journal} names. */
public final class Journal {
    private final Path file;

    public Journal(Path file) {
        this.file = file;
    }

    public static synchronized void note(ServletContext context, String event) {
        try {
            Files.writeString(
                    Path.of(context.getInitParameter("journal")),
                    event + "\n",
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public String contextParam() {
        return "<context-param><param-name>journal</param-name><param-value>" + file + "</param-value></context-param>";
    }

    /** The events since the last call. */
    public List<String> take() throws IOException {
        List<String> events = peek();
        Files.deleteIfExists(file);
        return events;
    }

    public List<String> peek() throws IOException {
        return Files.exists(file) ? Files.readAllLines(file) : List.of();
    }
}
