package dev.wabi.deployer.descriptor;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Fills in <code>${name}</code> and <code>${name:-default}</code> from the system properties, as Tomcat does. */
public final class Placeholders {
    private static final String DEFAULT_MARK = ":-";
    private static final String SOURCES = "org.apache.tomcat.util.digester.PROPERTY_SOURCE";

    private Placeholders() {}

    /** One without a value stays as it is, since it may be meant for the app's own framework. */
    static String fill(String text) {
        return fill(text, name -> {});
    }

    public static String fill(String text, Consumer<String> unresolved) {
        StringBuilder filled = new StringBuilder();
        int done = 0;
        for (int start = text.indexOf("${"); start >= 0; start = text.indexOf("${", done)) {
            int end = text.indexOf('}', start);
            if (end < 0) {
                break;
            }
            String placeholder = text.substring(start + 2, end);
            String value = valueOf(placeholder);
            if (value == null) {
                unresolved.accept(placeholder);
            }
            filled.append(text, done, start).append(value != null ? value : text.substring(start, end + 1));
            done = end + 1;
        }
        return done == 0 ? text : filled.append(text, done, text.length()).toString();
    }

    private static @Nullable String valueOf(String placeholder) {
        int mark = placeholder.indexOf(DEFAULT_MARK);
        String name = mark < 0 ? placeholder : placeholder.substring(0, mark);
        String value =
                System.getProperty(SOURCES, "").contains("EnvironmentPropertySource") ? System.getenv(name) : null;
        value = value != null || name.isEmpty() ? value : System.getProperty(name);
        return value != null || mark < 0 ? value : placeholder.substring(mark + DEFAULT_MARK.length());
    }
}
