package dev.wabi.deployer.tomcat;

import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Fills in <code>${name}</code> and <code>${name:-default}</code> as Tomcat does. One without a value stays. */
final class SystemPlaceholders {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^}]+?)(?::-([^}]*))?}");
    private static final String SOURCES = "org.apache.tomcat.util.digester.PROPERTY_SOURCE";
    private static final int MAX_ROUNDS = 20;

    private SystemPlaceholders() {}

    static String fill(String text, Consumer<String> unresolved) {
        String filled = text;
        // A property's value may hold placeholders itself.
        for (int round = 0; round < MAX_ROUNDS && filled.length() <= ContextFile.MAX_BYTES; round++) {
            String next = PLACEHOLDER.matcher(filled).replaceAll(found -> {
                String value = valueOf(found.group(1));
                String otherwise = found.group(2) != null ? found.group(2) : found.group();
                return Matcher.quoteReplacement(value != null ? value : otherwise);
            });
            if (next.equals(filled)) {
                break;
            }
            filled = next;
        }
        PLACEHOLDER.matcher(filled).results().forEach(left -> unresolved.accept(left.group(1)));
        return filled;
    }

    private static @Nullable String valueOf(String name) {
        boolean fromEnvironment = System.getProperty(SOURCES, "").contains("EnvironmentPropertySource");
        String variable = fromEnvironment ? System.getenv(name) : null;
        return variable != null ? variable : System.getProperty(name);
    }
}
