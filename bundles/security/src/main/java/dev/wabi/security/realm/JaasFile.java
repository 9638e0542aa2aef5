package dev.wabi.security.realm;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.config.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.security.URIParameter;
import java.util.Objects;
import javax.security.auth.login.Configuration;
import org.jspecify.annotations.Nullable;

/** A JAAS login configuration, read again when its text has changed. The JVM's own configuration is left alone. */
final class JaasFile {
    private final Path file;
    private String text = "";
    private @Nullable Configuration parsed;

    JaasFile(Path file) {
        this.file = file;
    }

    synchronized Configuration configuration() throws IOException {
        try {
            if (!Files.exists(file)) {
                return Configuration.getConfiguration();
            }
            String present = TextFiles.read(file);
            if (parsed == null || !present.equals(text)) {
                parsed = parse(present);
                text = present;
            }
            return parsed;
        } catch (NoSuchAlgorithmException | SecurityException malformed) {
            Throwable cause = Objects.requireNonNullElse(malformed.getCause(), malformed);
            throw new IOException(
                    file + ": " + String.valueOf(cause.getMessage()).replaceAll("\\s+", " "), malformed);
        }
    }

    @Override
    public String toString() {
        return file.toString();
    }

    /** The JDK's parser reads only from a URL, and only plain UTF-8. */
    private Configuration parse(String content) throws IOException, NoSuchAlgorithmException {
        Path copy = Files.createTempFile(requireNonNull(file.getParent()), ".jaas", ".tmp");
        try {
            Files.writeString(copy, content);
            return Configuration.getInstance("JavaLoginConfig", new URIParameter(copy.toUri()));
        } finally {
            Files.delete(copy);
        }
    }
}
