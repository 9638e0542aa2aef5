package dev.wabi.deployer.archive;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Pattern;

/** The one spelling of an entry's name. */
final class EntryNames {
    private static final int MAX_LENGTH = 2048;
    private static final Pattern DRIVE = Pattern.compile("[A-Za-z]:");

    private EntryNames() {}

    /**
     * Some Windows tools write backslashes, and some tools a leading slash or dot.
     *
     * @return empty for the root itself
     * @throws IOException if the entry would lie outside the app's folder
     */
    static String normalise(String raw) throws IOException {
        if (raw.length() > MAX_LENGTH) {
            throw new IOException("the name of an entry is longer than " + MAX_LENGTH + " characters");
        }
        String slashed = raw.replace('\\', '/');
        Deque<String> segments = new ArrayDeque<>();
        for (String segment : slashed.split("/", -1)) {
            boolean leaves = segment.equals("..")
                    ? segments.pollLast() == null
                    : segment.indexOf('\0') >= 0
                            || (segments.isEmpty() && DRIVE.matcher(segment).matches());
            if (leaves) {
                throw new IOException(
                        "the entry " + raw.replaceAll("\\p{Cntrl}", "?") + " would leave the app's folder");
            }
            if (!segment.isEmpty() && !segment.equals(".") && !segment.equals("..")) {
                segments.add(segment);
            }
        }
        return String.join("/", segments) + (slashed.endsWith("/") && !segments.isEmpty() ? "/" : "");
    }
}
