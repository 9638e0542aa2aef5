package dev.wabi.sessions.redis;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocketFactory;
import org.apache.commons.pool2.impl.GenericObjectPoolConfig;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.CommandArguments;
import redis.clients.jedis.Connection;
import redis.clients.jedis.ConnectionPool;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisException;

/**
 * Where Redis is, and how to connect to it. One thread uses it. Sentinels are asked again and again rather than
 * listened to, so that no failover can be missed on a connection that has silently died.
 */
final class Endpoint {
    private final RedisUrl url;
    private final JedisClientConfig forRedis;
    private final JedisClientConfig forSentinels;
    private final GenericObjectPoolConfig<Connection> poolConfig = new GenericObjectPoolConfig<>();
    private @Nullable Connection sentinel;
    private int sentinelIndex;

    Endpoint(RedisUrl url, RedisConfig config, Function<String, Path> files) throws BadSetting {
        this.url = url;
        Path caFile = config.redis_caFile().isEmpty() ? null : files.apply(config.redis_caFile());
        Path keyStore = config.redis_keyStoreFile().isEmpty() ? null : files.apply(config.redis_keyStoreFile());
        if (!url.tls() && (caFile != null || keyStore != null)) {
            throw new BadSetting("Certificates are set for Redis, but sessions.store does not start with rediss");
        }
        SSLSocketFactory tls = url.tls() ? Tls.sockets(caFile, keyStore, config.redis_keyStorePassword()) : null;
        String password = Objects.requireNonNullElse(url.password(), config.redis_password());
        forRedis = client(config, tls, password)
                .user(url.user())
                .database(url.database())
                .build();
        forSentinels = client(config, tls, config.redis_sentinelPassword()).build();
        poolConfig.setMaxTotal(config.redis_maxConnections());
        poolConfig.setMaxIdle(config.redis_maxConnections());
        poolConfig.setMaxWait(Duration.ofMillis(config.redis_timeoutMillis()));
        poolConfig.setJmxEnabled(false);
    }

    ConnectionPool newPool(HostAndPort master) {
        return new ConnectionPool(master, forRedis, poolConfig);
    }

    Connection connect(HostAndPort master) {
        return new Connection(master, forRedis);
    }

    /** The server that takes writes now; the one known so far if no sentinel answers. */
    HostAndPort findMaster(@Nullable HostAndPort known) {
        if (url.master() == null) {
            return address(0);
        }
        JedisException failure = null;
        for (int tried = 0; tried < url.servers().size(); tried++) {
            try {
                return askSentinel();
            } catch (JedisException e) {
                failure = e;
                leaveSentinel();
            }
        }
        if (known == null) {
            throw new JedisConnectionException("no sentinel names the master", failure);
        }
        return known;
    }

    /** The next question goes to another sentinel, in case this one is cut off from the rest. */
    void leaveSentinel() {
        if (sentinel != null) {
            Redis.disconnect(sentinel);
            sentinel = null;
        }
        sentinelIndex = (sentinelIndex + 1) % url.servers().size();
    }

    @Override
    public String toString() {
        return url.toString();
    }

    private HostAndPort askSentinel() {
        if (sentinel == null) {
            sentinel = new Connection(address(sentinelIndex), forSentinels);
        }
        Object reply = sentinel.executeCommand(new CommandArguments(Protocol.Command.SENTINEL)
                .add("get-master-addr-by-name")
                .add(url.master()));
        if (!(reply instanceof List<?> parts)) {
            throw new JedisException("sentinel " + address(sentinelIndex) + " does not watch " + url.master());
        }
        return new HostAndPort(Redis.text(parts.get(0)), Integer.parseInt(Redis.text(parts.get(1))));
    }

    private HostAndPort address(int index) {
        RedisUrl.Server server = url.servers().get(index);
        return new HostAndPort(server.host(), server.port());
    }

    @SuppressWarnings("deprecation") // SslOptions takes no PEM file, and reads its key stores for each connection.
    private static DefaultJedisClientConfig.Builder client(
            RedisConfig config, @Nullable SSLSocketFactory tls, String password) {
        SSLParameters checkHostName = new SSLParameters();
        checkHostName.setEndpointIdentificationAlgorithm("HTTPS");
        return DefaultJedisClientConfig.builder()
                .serverDefaultProtocol()
                .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
                .timeoutMillis(config.redis_timeoutMillis())
                .password(password.isEmpty() ? null : password)
                .ssl(tls != null)
                .sslSocketFactory(tls)
                .sslParameters(checkHostName);
    }
}
