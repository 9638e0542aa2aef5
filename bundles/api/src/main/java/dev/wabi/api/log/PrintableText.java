package dev.wabi.api.log;

import java.util.HexFormat;
import java.util.regex.Pattern;

/** Makes text from apps and clients fit for one line of a terminal or a protocol. */
public final class PrintableText {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private PrintableText() {}

    /** Line breaks become spaces, and other control characters are shown rather than sent. */
    public static String of(String text) {
        return CONTROL.matcher(text.replaceAll("\\s*\\R\\s*", " ").replace('\t', ' '))
                .replaceAll(found ->
                        "\\\\u" + HexFormat.of().toHexDigits(found.group().charAt(0)));
    }
}
