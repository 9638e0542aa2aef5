package dev.wabi.naming.datasource;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.wabi.api.background.BackgroundLoop;
import java.io.IOException;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A HikariCP pool for one set of settings. It opens when it is first used, and tries again if that fails. */
final class ConnectionPool {
    private static final Duration CLOSING_LIMIT = Duration.ofSeconds(30);

    private final String name;
    private final String origin;
    private final PoolSettings settings;
    private final DriverFinder drivers;
    private @Nullable CompletableFuture<HikariDataSource> opening;
    private boolean closed;

    interface DriverFinder {
        /** @param className null to ask each driver that declares itself */
        Driver find(String url, @Nullable String className) throws SQLException, IOException;
    }

    /** @param origin the file that the settings are from */
    ConnectionPool(String name, String origin, PoolSettings settings, DriverFinder drivers) {
        this.name = name;
        this.origin = origin;
        this.settings = settings;
        this.drivers = drivers;
    }

    Connection connection() throws SQLException {
        int seconds = settings.number("waitSeconds", 30);
        try {
            return opening().get(seconds, TimeUnit.SECONDS).getConnection();
        } catch (ExecutionException wrapper) {
            Throwable cause = requireNonNull(wrapper.getCause());
            throw new SQLException(origin + ": " + cause.getMessage(), cause);
        } catch (TimeoutException slow) {
            throw new SQLException(origin + ": no connection within " + seconds + " seconds", slow);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new SQLException("Interrupted", stopped);
        }
    }

    /** Closes at once if no connection is in use, and else when they have come back. */
    @SuppressWarnings("FutureReturnValueIgnored") // A pool that fails to open has nothing to close.
    synchronized void close() {
        closed = true;
        if (opening != null) {
            opening.thenAccept(pool -> {
                if (pool.getHikariPoolMXBean().getActiveConnections() == 0) {
                    shutDown(pool);
                } else {
                    thread(() -> BackgroundLoop.attempt("Closing " + name, () -> closeWhenIdle(pool)))
                            .start();
                }
            });
        }
    }

    /** Closes the connections that are in use too, and returns when they are closed. */
    @SuppressWarnings("FutureReturnValueIgnored") // A pool that fails to open has nothing to close.
    synchronized void closeNow() {
        closed = true;
        if (opening != null) {
            opening.thenAccept(ConnectionPool::shutDown);
        }
    }

    private synchronized Future<HikariDataSource> opening() throws SQLException {
        if (closed) {
            throw new SQLException("The data source " + name + " has been closed");
        }
        if (opening == null || opening.isCompletedExceptionally()) {
            Optional<String> problem = settings.problem();
            if (problem.isPresent()) {
                throw new SQLException(origin + ": " + problem.get());
            }
            opening = CompletableFuture.supplyAsync(
                    this::open, work -> thread(work).start());
        }
        return opening;
    }

    private HikariDataSource open() {
        Driver driver;
        try {
            driver = drivers.find(settings.url(), settings.text("driver"));
        } catch (SQLException | IOException failure) {
            throw new CompletionException(failure);
        }
        HikariConfig config = new HikariConfig();
        config.setPoolName(name);
        config.setThreadFactory(this::thread);
        config.setMaximumPoolSize(settings.number("maxConnections", 10));
        config.setMinimumIdle(settings.number("minIdleConnections", 1));
        config.setConnectionTimeout(settings.number("waitSeconds", 30) * 1000L);
        config.setMaxLifetime(settings.number("maxLifetimeSeconds", 1800) * 1000L);
        config.setAutoCommit(!"false".equalsIgnoreCase(settings.text("autoCommit")));
        config.setConnectionTestQuery(settings.text("validationQuery"));
        config.setReadOnly("true".equalsIgnoreCase(settings.text("readOnly")));
        config.setCatalog(settings.text("catalog"));
        config.setSchema(settings.text("schema"));
        Optional.ofNullable(settings.text("isolation"))
                .ifPresent(level -> config.setTransactionIsolation("TRANSACTION_" + level));
        config.setDataSource(new PlainDataSource() {
            @Override
            public Connection getConnection() throws SQLException {
                Thread.currentThread().setContextClassLoader(driver.getClass().getClassLoader());
                return initialised(driver.connect(settings.url(), settings.forDriver()));
            }
        });
        config.setScheduledExecutor(new HousekeepingExecutor("The upkeep of the data source " + name, this::thread));
        try {
            return new HikariDataSource(config);
        } catch (RuntimeException | Error failure) {
            config.getScheduledExecutor().shutdownNow();
            throw failure;
        }
    }

    private Connection initialised(Connection connection) throws SQLException {
        try {
            for (String sql : settings.initStatements()) {
                try (Statement statement = connection.createStatement()) {
                    statement.execute(sql);
                }
            }
            return connection;
        } catch (SQLException failure) {
            connection.close();
            throw failure;
        }
    }

    private static void closeWhenIdle(HikariDataSource pool) {
        long deadline = System.nanoTime() + CLOSING_LIMIT.toNanos();
        while (pool.getHikariPoolMXBean().getActiveConnections() > 0 && deadline - System.nanoTime() > 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
        shutDown(pool);
    }

    private static void shutDown(HikariDataSource pool) {
        pool.close();
        pool.getScheduledExecutor().shutdownNow();
    }

    /** A thread that inherits nothing from the app that happens to cause it, which it would keep in memory. */
    @SuppressWarnings("removal") // On Java 17 a thread holds the protection domains of its maker's stack.
    private Thread thread(Runnable work) {
        Thread thread = AccessController.doPrivileged(
                (PrivilegedAction<Thread>) () -> new Thread(null, work, "wabi-datasource-" + name, 0, false));
        thread.setContextClassLoader(ConnectionPool.class.getClassLoader());
        thread.setDaemon(true);
        return thread;
    }
}
