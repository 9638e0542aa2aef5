package dev.wabi.api.config;

import dev.wabi.api.config.TextFiles.Property;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;

/** Cuts a properties text into its entries, to know their lines, and leaves each entry's syntax to the JDK. */
final class PropertiesParser {
    private final String source;

    PropertiesParser(String source) {
        this.source = source;
    }

    List<Property> parse(String text) throws IOException {
        List<Property> entries = new ArrayList<>();
        StringBuilder entry = new StringBuilder();
        int start = 0;
        int number = 0;
        for (String raw : (text + "\n\n").lines().toList()) {
            number++;
            String line = unpadded(raw);
            if (entry.isEmpty()) {
                if (line.isEmpty() || line.startsWith("#") || line.startsWith("!")) {
                    continue;
                }
                start = number;
            }
            entry.append(line).append('\n');
            if (!isEscaped(line, line.length())) {
                addEntry(entry.toString(), start, entries);
                entry.setLength(0);
            }
        }
        return List.copyOf(entries);
    }

    private void addEntry(String entry, int line, List<Property> entries) throws IOException {
        if (entry.indexOf('\0') >= 0) {
            throw new IOException(source + ":" + line + ": this is not text");
        }
        Properties parsed = new Properties();
        try {
            parsed.load(new StringReader(entry));
        } catch (IllegalArgumentException e) {
            throw new IOException(
                    source + ":" + line + ": a backslash and u must be followed by four hex digits;"
                            + " for a plain backslash, write two",
                    e);
        }
        parsed.forEach((key, value) -> entries.add(new Property((String) key, (String) value, line)));
    }

    private static String unpadded(String line) {
        int start = 0;
        int end = line.length();
        while (start < end && isPadding(line.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(line.charAt(end - 1)) && !isEscaped(line, end - 1)) {
            end--;
        }
        return line.substring(start, end);
    }

    /** A byte-order mark counts, because files that were joined have one in the middle. */
    private static boolean isPadding(char c) {
        return Character.isWhitespace(c) || c == '\u00A0' || c == '\uFEFF';
    }

    private static boolean isEscaped(String line, int index) {
        int backslashes = 0;
        while (backslashes < index && line.charAt(index - 1 - backslashes) == '\\') {
            backslashes++;
        }
        return backslashes % 2 == 1;
    }
}
