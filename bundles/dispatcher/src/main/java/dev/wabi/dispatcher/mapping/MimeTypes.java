package dev.wabi.dispatcher.mapping;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URLConnection;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Media types by file extension: the app's own first, then the container's. */
public final class MimeTypes {
    private static final Properties BUILT_IN = load();

    private MimeTypes() {}

    public static @Nullable String of(String file, Map<String, String> declared) {
        int dot = file.lastIndexOf('.');
        if (dot < 0) {
            return null;
        }
        String extension = file.substring(dot + 1).toLowerCase(Locale.ROOT);
        String type = declared.get(extension);
        type = type != null ? type : BUILT_IN.getProperty(extension);
        return type != null ? type : URLConnection.guessContentTypeFromName("file." + extension);
    }

    private static Properties load() {
        try (InputStream table = MimeTypes.class.getResourceAsStream("mime-types.properties")) {
            Properties types = new Properties();
            types.load(table);
            return types;
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
