package dev.wabi.naming.datasource;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The content of one file in etc/datasources, or what a resource of context.xml comes to. */
record PoolSettings(Map<String, String> values) {
    private static final String DRIVER_PREFIX = "property.";
    private static final List<String> KEYS = List.of(
            "url",
            "user",
            "password",
            "driver",
            "maxConnections",
            "minIdleConnections",
            "waitSeconds",
            "maxLifetimeSeconds",
            "autoCommit",
            "readOnly",
            "isolation",
            "catalog",
            "schema",
            "initSql",
            "validationQuery");
    private static final List<String> ISOLATION_LEVELS =
            List.of("READ_UNCOMMITTED", "READ_COMMITTED", "REPEATABLE_READ", "SERIALIZABLE");
    private static final Pattern FRAMEWORK_KEY = Pattern.compile("(service|component|felix|osgi|wabi)\\..*|[.:].*");

    static PoolSettings of(Map<String, Object> configuration) {
        Map<String, String> values = new TreeMap<>();
        configuration.forEach((key, value) -> {
            if (!FRAMEWORK_KEY.matcher(key).matches()) {
                values.put(key, value.toString());
            }
        });
        return new PoolSettings(values);
    }

    /** What is wrong with the file, if anything. It never holds a password. */
    Optional<String> problem() {
        for (String key : values.keySet()) {
            if (!KEYS.contains(key) && !key.startsWith(DRIVER_PREFIX)) {
                return Optional.of(key + " is none of the keys " + String.join(", ", KEYS) + " and property.NAME");
            }
        }
        if (!url().startsWith("jdbc:")) {
            return Optional.of("url must be a JDBC URL, such as jdbc:postgresql://localhost/shop");
        }
        for (String flag : List.of("autoCommit", "readOnly")) {
            if (!values.getOrDefault(flag, "true").matches("(?i)true|false")) {
                return Optional.of(flag + " must be true or false");
            }
        }
        if (values.containsKey("isolation") && !ISOLATION_LEVELS.contains(values.get("isolation"))) {
            return Optional.of("isolation must be one of " + String.join(", ", ISOLATION_LEVELS));
        }
        return atLeast("maxConnections", 1)
                .or(() -> atLeast("minIdleConnections", 0))
                .or(() -> atLeast("waitSeconds", 1))
                .or(() -> atLeast("maxLifetimeSeconds", 30));
    }

    String url() {
        return values.getOrDefault("url", "");
    }

    @Nullable
    String text(String key) {
        return values.get(key);
    }

    int number(String key, int otherwise) {
        return values.containsKey(key) ? Integer.parseInt(values.get(key)) : otherwise;
    }

    List<String> initStatements() {
        return values.getOrDefault("initSql", "")
                .lines()
                .filter(line -> !line.isBlank())
                .toList();
    }

    Properties forDriver() {
        Properties properties = new Properties();
        values.forEach((key, value) -> {
            if (key.startsWith(DRIVER_PREFIX)) {
                properties.put(key.substring(DRIVER_PREFIX.length()), value);
            } else if (key.equals("user") || key.equals("password")) {
                properties.put(key, value);
            }
        });
        return properties;
    }

    private Optional<String> atLeast(String key, int least) {
        String value = values.get(key);
        return value == null || (value.matches("\\d{1,9}") && Integer.parseInt(value) >= least)
                ? Optional.empty()
                : Optional.of(key + " must be a whole number of at least " + least + ", not \"" + value + "\"");
    }
}
