package dev.wabi.jsp.jasper;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.descriptor.JasperOptions;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The system properties as they were before any app ran. Jasper reads these in place of the present ones, since it
 * would keep for all apps what one of them has set.
 */
public final class StartupProperties {
    private static final Logger LOG = LoggerFactory.getLogger(StartupProperties.class);
    private static final JasperOptions RULES = ApiLevel.running().jasperOptions();
    private static final Map<String, String> GIVEN = systemProperties();
    private static final Set<String> LOGGED_CHANGES = ConcurrentHashMap.newKeySet();

    private static final Map<String, String> DEFAULTS = Map.of(
            // Without the limit, each worker keeps the largest tag body that it has seen.
            "org.apache.jasper.runtime.BodyContentImpl.LIMIT_BUFFER", "true",
            // Jasper 9 would refuse pages that Jasper 6 runs.
            "org.apache.jasper.compiler.Parser.STRICT_WHITESPACE", "false",
            "org.apache.el.parser.SKIP_IDENTIFIER_CHECK", "true");

    private StartupProperties() {}

    public static @Nullable String getProperty(String name) {
        return getProperty(name, null);
    }

    public static @Nullable String getProperty(String name, @Nullable String fallback) {
        String value = GIVEN.get(name);
        return value == null
                        || (JasperOptions.isPropertyName(name) && !options().containsKey(name))
                ? DEFAULTS.getOrDefault(name, fallback)
                : value;
    }

    public static boolean getBoolean(String name) {
        return Boolean.parseBoolean(getProperty(name));
    }

    public static Integer getInteger(String name, int fallback) {
        String value = getProperty(name);
        return value == null ? fallback : Integer.parseInt(value);
    }

    /** Those that are options of Jasper, and hold. */
    static Map<String, String> options() {
        Map<String, String> options = optionsAmong(GIVEN);
        options.entrySet()
                .removeIf(option -> RULES.whyIgnoredAsSystemProperty(option.getKey(), option.getValue())
                        .isPresent());
        return options;
    }

    static void logIgnored() {
        optionsAmong(GIVEN)
                .forEach((name, value) -> RULES.whyIgnoredAsSystemProperty(name, value)
                        .ifPresent(text -> LOG.warn("In JAVA_OPTS, {}", text)));
    }

    static void logChanges() {
        optionsAmong(systemProperties()).forEach((name, value) -> {
            if (!value.equals(GIVEN.get(name)) && LOGGED_CHANGES.add(name)) {
                LOG.warn(
                        "An app has set a system property that would change the pages of all apps, so {}",
                        RULES.whyIgnored(name, value)
                                .orElse(name + " is ignored: set jsp.option." + name + " for that app"));
            }
        });
    }

    private static Map<String, String> optionsAmong(Map<String, String> properties) {
        Map<String, String> options = new TreeMap<>(properties);
        options.keySet().removeIf(name -> !JasperOptions.isPropertyName(name));
        return options;
    }

    private static Map<String, String> systemProperties() {
        Map<String, String> copy = new HashMap<>();
        System.getProperties().forEach((name, value) -> {
            if (name instanceof String key && value instanceof String text) {
                copy.put(key, text);
            }
        });
        return copy;
    }
}
