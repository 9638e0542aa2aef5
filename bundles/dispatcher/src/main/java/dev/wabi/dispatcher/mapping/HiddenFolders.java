package dev.wabi.dispatcher.mapping;

import java.util.List;

/** The folders that no client may see (SRV.9.5 and 9.6; OSGi Compendium 128.3.5). */
public final class HiddenFolders {
    public static final List<String> NAMES = List.of("/WEB-INF", "/META-INF", "/OSGI-INF", "/OSGI-OPT");

    private HiddenFolders() {}

    public static boolean cover(String path) {
        for (String name : NAMES) {
            if (path.regionMatches(true, 0, name, 0, name.length()) && endsSegment(path, name.length())) {
                return true;
            }
        }
        return false;
    }

    /** Some file systems ignore dots and spaces at the end of a name, and read a colon as the start of a stream. */
    private static boolean endsSegment(String path, int from) {
        int at = from;
        while (at < path.length() && (path.charAt(at) == '.' || path.charAt(at) == ' ')) {
            at++;
        }
        return at == path.length() || path.charAt(at) == '/' || path.charAt(at) == ':';
    }
}
