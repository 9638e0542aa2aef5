package dev.wabi.sessions.redis;

import dev.wabi.api.runtime.HealthCheck;
import dev.wabi.api.session.SessionUnavailableException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import redis.clients.jedis.CommandArguments;
import redis.clients.jedis.Connection;
import redis.clients.jedis.ConnectionPool;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;

/**
 * The connections to Redis, and a thread that watches it. While it is down every call fails at once, and only that
 * thread waits for timeouts.
 */
final class Redis implements HealthCheck, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Redis.class);
    private static final long WATCH_MILLIS = 200;
    private static final long FIRST_LOOK_SECONDS = 10;

    private final Endpoint endpoint;
    private final String probeKey;
    private final Thread watcher = new Thread(this::watch, "wabi-redis-watcher");
    private final CountDownLatch firstLook = new CountDownLatch(1);
    private final Set<Connection> busy = ConcurrentHashMap.newKeySet();
    private volatile @Nullable ConnectionPool pool;
    private volatile @Nullable String problem = "not connected yet";
    private volatile boolean closed;
    private @Nullable HostAndPort master;
    private @Nullable Connection probe;

    /** @param probeKey a key that never exists */
    Redis(Endpoint endpoint, String probeKey) {
        this.endpoint = endpoint;
        this.probeKey = probeKey;
    }

    /** Returns when Redis has been tried once, so that the first request is not refused for nothing. */
    void start() {
        watcher.setDaemon(true);
        watcher.start();
        try {
            if (!firstLook.await(FIRST_LOOK_SECONDS, TimeUnit.SECONDS)) {
                LOG.warn("Redis at {} has not answered yet", endpoint);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The command may be sent twice: a pooled connection that Redis has closed shows it only when it is used. */
    <T> T call(Function<Connection, T> command) {
        for (boolean first = true; ; first = false) {
            ConnectionPool current = pool;
            if (current == null) {
                throw new SessionUnavailableException(Objects.requireNonNullElse(problem, "Redis is down"), null);
            }
            try {
                return callOn(current, command);
            } catch (JedisException e) {
                boolean stale =
                        e instanceof JedisConnectionException && !(e.getCause() instanceof SocketTimeoutException);
                if (!first || !(stale || current != pool)) {
                    throw new SessionUnavailableException(describe(e), e);
                }
                current.clear();
            }
        }
    }

    @Override
    public String name() {
        return "redis";
    }

    @Override
    public @Nullable String problem() {
        return problem;
    }

    @Override
    public void close() {
        closed = true;
        watcher.interrupt();
    }

    static String text(@Nullable Object reply) {
        return reply instanceof byte[] bytes ? new String(bytes, StandardCharsets.UTF_8) : String.valueOf(reply);
    }

    static void disconnect(Connection connection) {
        try {
            connection.forceDisconnect();
        } catch (IOException e) {
            LOG.debug("A connection to Redis did not close", e);
        }
    }

    private <T> T callOn(ConnectionPool current, Function<Connection, T> command) {
        try (Connection connection = current.getResource()) {
            busy.add(connection);
            try {
                return command.apply(connection);
            } finally {
                busy.remove(connection);
            }
        }
    }

    private void watch() {
        try {
            while (!closed) {
                look();
                firstLook.countDown();
                Thread.sleep(WATCH_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            replacePool(null);
            dropProbe();
            endpoint.leaveSentinel();
        }
    }

    private void look() {
        try {
            HostAndPort found = endpoint.findMaster(master);
            boolean moved = !found.equals(master);
            if (moved) {
                dropProbe();
                master = found;
            }
            String full = probeUnlessFull(found);
            if (moved || pool == null) {
                replacePool(endpoint.newPool(found));
            }
            if (full == null && (moved || problem != null)) {
                LOG.info("Sessions of distributable apps are kept in Redis at {}", found);
            }
            report(full);
        } catch (RuntimeException e) {
            report(describe(e));
            replacePool(null);
            // Requests that wait for an answer, or cannot even send, get their 503 now.
            busy.forEach(Redis::disconnect);
            dropProbe();
            endpoint.leaveSentinel();
        }
    }

    private void report(@Nullable String found) {
        if (found != null && !closed && (problem == null || firstLook.getCount() > 0)) {
            LOG.error("{}. Requests that need a session get 503 until it is back.", found);
        }
        problem = found;
    }

    /** Returns the problem if Redis is full. It stays in use then, because removing sessions is what makes room. */
    private @Nullable String probeUnlessFull(HostAndPort server) {
        try {
            probe(server);
            return null;
        } catch (JedisDataException e) {
            if (!String.valueOf(e.getMessage()).startsWith("OOM")) {
                throw e;
            }
            return describe(e);
        }
    }

    /** A write that changes nothing. Unlike PING it is refused by a replica, and by a server that is full. */
    private void probe(HostAndPort server) {
        CommandArguments write =
                new CommandArguments(Protocol.Command.SET).add(probeKey).add("").add("XX");
        if (probe != null) {
            try {
                probe.executeCommand(write);
                return;
            } catch (JedisConnectionException e) {
                if (e.getCause() instanceof SocketTimeoutException) {
                    throw e;
                }
                dropProbe();
            }
        }
        probe = endpoint.connect(server);
        probe.executeCommand(write);
    }

    private void dropProbe() {
        if (probe != null) {
            disconnect(probe);
            probe = null;
        }
    }

    private void replacePool(@Nullable ConnectionPool next) {
        ConnectionPool old = pool;
        pool = next;
        if (old != null) {
            old.close();
        }
    }

    private String describe(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        root = root.getSuppressed().length > 0 ? root.getSuppressed()[0] : root;
        // A server that does not know a command repeats its arguments, and those of AUTH are secret.
        String reason =
                Objects.requireNonNullElse(root.getMessage(), root.toString()).replaceFirst("(?s),? with args.*", "");
        return "Redis at " + endpoint + " cannot be used: " + reason.replaceFirst("\\.$", "");
    }
}
