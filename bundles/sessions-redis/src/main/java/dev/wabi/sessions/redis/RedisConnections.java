package dev.wabi.sessions.redis;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.runtime.HealthCheck;
import dev.wabi.api.session.SessionUnavailableException;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import redis.clients.jedis.Connection;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;

/**
 * The connections to Redis, and a thread that watches it. While it is down every call fails at once, and only that
 * thread waits for timeouts.
 */
final class RedisConnections implements HealthCheck, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RedisConnections.class);
    private static final long WATCH_MILLIS = 200;
    private static final int LOOKS_PER_KEEP_ALIVE = 3;
    private static final long FIRST_LOOK_SECONDS = 10;

    private final RedisEndpoint endpoint;
    private final List<SessionScript.Call> probeCall;
    /** Held during a look, and guards the fields that are not volatile. */
    private final Lock looking = new ReentrantLock();

    private final CountDownLatch firstLook = new CountDownLatch(1);
    private final Set<Connection> busy = ConcurrentHashMap.newKeySet();
    private volatile @Nullable KeepAlivePool pool;
    private volatile @Nullable String problem = "not connected yet";
    private volatile boolean closed;
    private volatile @Nullable BackgroundLoop watcher;
    private long looks;
    private @Nullable HostAndPort master;
    private @Nullable Connection probe;

    /** @param probePrefix no key starts with it */
    RedisConnections(RedisEndpoint endpoint, String probePrefix) {
        this.endpoint = endpoint;
        this.probeCall = List.of(new SessionScript.Call(probePrefix, "probe", List.of()));
    }

    /** Returns when Redis has been tried once, so that the first request is not refused for nothing. */
    void start() {
        watcher = BackgroundLoop.start("wabi-redis-watcher", this::watch);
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
            KeepAlivePool current = pool;
            if (current == null) {
                throw new SessionUnavailableException(Objects.requireNonNullElse(problem, "Redis is down"), null);
            }
            // It is meant for the app. On a virtual thread it closes the socket, which other requests' calls share.
            boolean interrupted = Thread.interrupted();
            try {
                return callOn(current, command);
            } catch (JedisException e) {
                boolean stale =
                        e instanceof JedisConnectionException && !(e.getCause() instanceof SocketTimeoutException);
                if (e instanceof JedisConnectionException) {
                    // What has ended this connection, or forgotten it, has probably done so with the idle ones.
                    current.clear();
                }
                if (!first || !(stale || current != pool)) {
                    throw new SessionUnavailableException(describe(e), e);
                }
            } finally {
                if (interrupted) {
                    Thread.currentThread().interrupt();
                }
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
        if (watcher != null) {
            watcher.close();
        }
        disconnectIfClosed();
    }

    private <T> T callOn(KeepAlivePool current, Function<Connection, T> command) {
        try (Connection connection = current.getResource()) {
            busy.add(connection);
            try {
                return command.apply(connection);
            } catch (Error e) {
                // Its answer may still come, and must not be taken for that of the next request.
                connection.setBroken();
                throw e;
            } finally {
                busy.remove(connection);
            }
        }
    }

    private void watch() throws InterruptedException {
        looking.lock();
        try {
            look();
        } catch (Error e) {
            // An answer may be on its way, and must not be taken for the next.
            dropProbe();
            endpoint.leaveSentinel();
            throw e;
        } finally {
            looking.unlock();
            firstLook.countDown();
            disconnectIfClosed();
        }
        Thread.sleep(WATCH_MILLIS);
    }

    /** Does not wait for a look, which comes here itself when it ends. */
    private void disconnectIfClosed() {
        if (closed && looking.tryLock()) {
            try {
                replacePool(null);
                dropProbe();
                endpoint.leaveSentinel();
            } finally {
                looking.unlock();
            }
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
            if (!endpoint.isUpToDate(pool, found)) {
                replacePool(endpoint.newPool(found));
            }
            if (full == null && (moved || problem != null)) {
                LOG.info("Sessions of distributable apps are kept in Redis at {}", found);
            }
            report(full);
            KeepAlivePool current = pool;
            if (current != null && ++looks % LOOKS_PER_KEEP_ALIVE == 0) {
                current.testIdle();
            }
        } catch (RuntimeException e) {
            report(describe(e));
            replacePool(null);
            // Requests that wait for an answer, or cannot even send, get their 503 now.
            busy.forEach(RedisEndpoint::disconnect);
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
            if (!String.valueOf(e.getMessage()).contains("OOM command")) {
                throw e;
            }
            return describe(e);
        }
    }

    /** Unlike PING, the script is refused by a replica, by a server that is full, and by an ACL that is too narrow. */
    private void probe(HostAndPort server) {
        if (probe != null) {
            try {
                SessionScript.run(probe, probeCall);
                return;
            } catch (JedisConnectionException e) {
                if (e.getCause() instanceof SocketTimeoutException) {
                    throw e;
                }
                dropProbe();
            }
        }
        probe = endpoint.connect(server);
        SessionScript.run(probe, probeCall);
    }

    private void dropProbe() {
        if (probe != null) {
            RedisEndpoint.disconnect(probe);
            probe = null;
        }
    }

    private void replacePool(@Nullable KeepAlivePool next) {
        KeepAlivePool old = pool;
        pool = next;
        if (old != null) {
            old.close();
        }
    }

    String describe(Throwable failure) {
        return "Redis at " + endpoint + " cannot be used: " + RedisEndpoint.reason(failure);
    }
}
