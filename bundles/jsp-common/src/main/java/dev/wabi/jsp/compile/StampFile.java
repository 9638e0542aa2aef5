package dev.wabi.jsp.compile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The checksums of what a class was made from, and of its own files. The first line has the format's version and the
 * checksum of the rest, so a stamp that is cut or damaged counts as none, and nothing has to be synced.
 */
final class StampFile {
    private static final String FORMAT = "format=2 ";

    private StampFile() {}

    static Optional<Map<String, String>> read(Path file) throws IOException {
        String text;
        try {
            text = new String(Files.readAllBytes(file), UTF_8);
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
        String body = text.substring(text.indexOf('\n') + 1);
        if (!text.equals(withHead(body))) {
            return Optional.empty();
        }
        Map<String, String> checksums = new HashMap<>();
        body.lines()
                .map(line -> line.split(" ", 2))
                .forEach(fields -> checksums.put(URLDecoder.decode(fields[1], UTF_8), fields[0]));
        return Optional.of(checksums);
    }

    static void write(Path file, Map<String, String> checksums) throws IOException {
        StringBuilder body = new StringBuilder();
        new TreeMap<>(checksums)
                .forEach((key, checksum) -> body.append(checksum)
                        .append(' ')
                        .append(URLEncoder.encode(key, UTF_8)
                                .replace("%2F", "/")
                                .replace("%3A", ":"))
                        .append('\n'));
        Files.writeString(file, withHead(body.toString()));
    }

    private static String withHead(String body) {
        return FORMAT + Sources.checksum(body.getBytes(UTF_8)) + "\n" + body;
    }
}
