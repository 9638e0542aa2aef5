package dev.wabi.naming.datasource;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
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

/** A HikariCP pool for one version of a file. It opens when it is first used, and tries again if that fails. */
final class ConnectionPool {
    private static final Duration CLOSING_LIMIT = Duration.ofSeconds(30);

    private final String name;
    private final PoolSettings settings;
    private final Drivers drivers;
    private @Nullable CompletableFuture<HikariDataSource> opening;
    private boolean closed;

    ConnectionPool(String name, PoolSettings settings, Drivers drivers) {
        this.name = name;
        this.settings = settings;
        this.drivers = drivers;
    }

    Connection connection() throws SQLException {
        int seconds = settings.number("waitSeconds", 30);
        try {
            return opening().get(seconds, TimeUnit.SECONDS).getConnection();
        } catch (ExecutionException wrapper) {
            Throwable cause = requireNonNull(wrapper.getCause());
            throw new SQLException(file(name) + ": " + cause.getMessage(), cause);
        } catch (TimeoutException slow) {
            throw new SQLException(file(name) + ": no connection within " + seconds + " seconds", slow);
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
                    pool.close();
                } else {
                    thread(() -> closeWhenIdle(pool)).start();
                }
            });
        }
    }

    static String file(String name) {
        return "etc/datasources/" + name + ".properties";
    }

    private synchronized Future<HikariDataSource> opening() throws SQLException {
        if (closed) {
            throw new SQLException("The data source " + name + " has been removed");
        }
        if (opening == null || opening.isCompletedExceptionally()) {
            Optional<String> problem = settings.problem();
            if (problem.isPresent()) {
                throw new SQLException(file(name) + ": " + problem.get());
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
        config.setDataSource(new PlainDataSource() {
            @Override
            public Connection getConnection() throws SQLException {
                Thread.currentThread().setContextClassLoader(driver.getClass().getClassLoader());
                return driver.connect(settings.url(), settings.forDriver());
            }
        });
        return new HikariDataSource(config);
    }

    private static void closeWhenIdle(HikariDataSource pool) {
        long deadline = System.nanoTime() + CLOSING_LIMIT.toNanos();
        while (pool.getHikariPoolMXBean().getActiveConnections() > 0 && deadline - System.nanoTime() > 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100));
        }
        pool.close();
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
