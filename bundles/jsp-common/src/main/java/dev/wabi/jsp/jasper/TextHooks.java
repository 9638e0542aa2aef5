package dev.wabi.jsp.jasper;

import dev.wabi.jsp.compile.Causes;
import java.util.Locale;

/** Takes the place of Jasper's calls that depend on the default locale, or that drop an exception's causes. */
public final class TextHooks {
    private TextHooks() {}

    public static String toUpperCase(String text) {
        return text.toUpperCase(Locale.ROOT);
    }

    public static String describe(Exception failure) {
        return Causes.describe(failure);
    }
}
