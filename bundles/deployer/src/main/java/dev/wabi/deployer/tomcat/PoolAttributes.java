package dev.wabi.deployer.tomcat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns the attributes of DBCP, DBCP 2 and Tomcat JDBC into the keys of a file in etc/datasources. */
final class PoolAttributes {
    static final String TOMCAT_JDBC = "org.apache.tomcat.jdbc.pool.DataSourceFactory";

    /** What stands for a pool without a limit. Connections are opened only when they are needed. */
    private static final int MOST_CONNECTIONS = 1000;

    private static final int LONGEST_WAIT_SECONDS = 3600;
    private static final Map<String, String> RENAMED = Map.of(
            "url", "url",
            "username", "user",
            "password", "password",
            "driverClassName", "driver",
            "validationQuery", "validationQuery",
            "defaultCatalog", "catalog",
            "defaultSchema", "schema",
            "initSQL", "initSql");
    /** By the level's number in {@link java.sql.Connection}. */
    private static final Map<String, String> ISOLATION_LEVELS =
            Map.of("1", "READ_UNCOMMITTED", "2", "READ_COMMITTED", "4", "REPEATABLE_READ", "8", "SERIALIZABLE");

    private final ContextElement resource;
    private final Map<String, String> keys = new LinkedHashMap<>();

    private PoolAttributes(ContextElement resource) {
        this.resource = resource;
    }

    static Map<String, String> translate(ContextElement resource, @Nullable String factory) {
        PoolAttributes pool = new PoolAttributes(resource);
        pool.readConnection();
        pool.readSizes(TOMCAT_JDBC.equals(factory));
        resource.ignoreRest("Wabi's pool tests and retires connections by itself, and takes none back from the app");
        return pool.keys;
    }

    private void readConnection() {
        for (String pair : resource.take("connectionProperties").orElse("").split(";", -1)) {
            String[] parts = pair.split("=", 2);
            if (!pair.isBlank()) {
                keys.put("property." + parts[0].strip(), parts.length > 1 ? parts[1].strip() : "");
            }
        }
        RENAMED.forEach((attribute, key) -> resource.take(attribute)
                .filter(value -> !value.isEmpty() || key.equals("password"))
                .ifPresent(value -> keys.put(key, value)));
        resource.take("connectionInitSqls")
                .or(() -> resource.take("initConnectionSqls"))
                .ifPresent(statements -> keys.put("initSql", statements.replace(';', '\n')));
        resource.takeFlag("defaultAutoCommit").ifPresent(flag -> keys.put("autoCommit", flag.toString()));
        resource.takeFlag("defaultReadOnly").ifPresent(flag -> keys.put("readOnly", flag.toString()));
        resource.take("defaultTransactionIsolation").ifPresent(text -> {
            String level = ISOLATION_LEVELS.getOrDefault(text, text.toUpperCase(Locale.ROOT));
            if (ISOLATION_LEVELS.containsValue(level)) {
                keys.put("isolation", level);
            } else {
                resource.warn("defaultTransactionIsolation=\"" + text + "\" is ignored; the driver's level holds");
            }
        });
        if (!keys.getOrDefault("url", "").startsWith("jdbc:")) {
            resource.warn("the data source has no url that starts with jdbc:, so it cannot connect");
        }
    }

    /** The defaults are those of the pool that Tomcat would use. Times are in milliseconds, and 0 or less is no limit. */
    private void readSizes(boolean isTomcatJdbc) {
        keys.put("maxConnections", isTomcatJdbc ? "100" : "8");
        keys.put("minIdleConnections", "0");
        number("maxConnections", most -> most > 0 ? most : MOST_CONNECTIONS, "maxActive", "maxTotal");
        number("minIdleConnections", least -> Math.max(0, least), "initialSize", "minIdle");
        number(
                "waitSeconds",
                wait -> wait < 0 ? LONGEST_WAIT_SECONDS : Math.max(1, (wait + 999) / 1000),
                "maxWait",
                "maxWaitMillis");
        number(
                "maxLifetimeSeconds",
                age -> age > 0 ? Math.max(30, age / 1000) : 1800,
                "maxAge",
                "maxConnLifetimeMillis");
    }

    /** Of several attributes, the last that is given counts. */
    private void number(String key, LongUnaryOperator conversion, String... attributes) {
        for (String attribute : List.of(attributes)) {
            Optional<String> text = resource.take(attribute);
            if (text.filter(digits -> digits.matches("-?\\d{1,9}")).isPresent()) {
                keys.put(key, Long.toString(conversion.applyAsLong(Long.parseLong(text.orElseThrow()))));
            } else if (text.isPresent()) {
                resource.warn(
                        attribute + "=\"" + text.get() + "\" is no whole number of up to nine digits, and is ignored");
            }
        }
    }
}
