package dev.wabi.sessions.redis;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import redis.clients.jedis.ClientSetInfoConfig;
import redis.clients.jedis.CommandArguments;
import redis.clients.jedis.Connection;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.exceptions.JedisConnectionException;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;

/**
 * Where Redis is, and how to connect to it. One thread uses it. Sentinels are asked again and again rather than
 * listened to, so that no failover can be missed on a connection that has silently died.
 */
final class RedisEndpoint {
    private static final Logger LOG = LoggerFactory.getLogger(RedisEndpoint.class);

    private final RedisUrl url;
    /** The ways to read the URL's login. The one that has worked last is first. */
    private final List<JedisClientConfig> logins = new ArrayList<>();

    private final JedisClientConfig forSentinels;
    private final int maxConnections;
    private @Nullable Connection sentinel;
    private int sentinelIndex;
    private boolean sentinelsFail;

    RedisEndpoint(RedisUrl url, RedisConfig config, Function<String, Path> files) throws BadSetting {
        this.url = url;
        Path caFile = config.redis_caFile().isEmpty() ? null : files.apply(config.redis_caFile());
        Path keyStore = config.redis_keyStoreFile().isEmpty() ? null : files.apply(config.redis_keyStoreFile());
        if (!url.tls() && (caFile != null || keyStore != null)) {
            throw new BadSetting("Certificates are set for Redis, but sessions.store does not start with rediss");
        }
        SSLSocketFactory tls = url.tls() ? RedisTls.sockets(caFile, keyStore, config.redis_keyStorePassword()) : null;
        String user = Objects.requireNonNullElse(url.user(), "");
        String password = url.password() == null || url.password().isEmpty() ? config.redis_password() : url.password();
        if (!user.isEmpty() && url.password() == null && password.isEmpty()) {
            // redis-cli takes a lone word for the password. That goes first, since Redis logs a user who is refused.
            logins.add(client(config, tls, "", user).database(url.database()).build());
        }
        logins.add(client(config, tls, user, password).database(url.database()).build());
        forSentinels = client(config, tls, config.redis_sentinelUser().strip(), config.redis_sentinelPassword())
                .build();
        maxConnections = config.redis_maxConnections();
    }

    KeepAlivePool newPool(HostAndPort master) {
        return new KeepAlivePool(master, logins.get(0), maxConnections);
    }

    boolean isUpToDate(@Nullable KeepAlivePool pool, HostAndPort master) {
        return pool != null && pool.server.equals(master) && pool.client.equals(logins.get(0));
    }

    Connection connect(HostAndPort master) {
        for (int triesLeft = logins.size() - 1; ; triesLeft--) {
            try {
                return new Connection(master, logins.get(0));
            } catch (JedisDataException refused) {
                Collections.rotate(logins, 1);
                if (triesLeft == 0) {
                    throw refused;
                }
            }
        }
    }

    /** The server that takes writes now; the one known so far if no sentinel answers. */
    HostAndPort findMaster(@Nullable HostAndPort known) {
        if (url.master() == null) {
            return address(0);
        }
        JedisException failure = null;
        for (int tried = 0; tried < url.servers().size(); tried++) {
            try {
                HostAndPort named = askSentinel();
                sentinelsFail = false;
                return named;
            } catch (JedisException e) {
                failure = e;
                leaveSentinel();
            }
        }
        if (known == null) {
            throw new JedisConnectionException("no sentinel names the master", failure);
        }
        if (!sentinelsFail && failure != null) {
            sentinelsFail = true;
            LOG.warn(
                    "No sentinel of {} names the master, so a failover would be missed. Sessions stay at {}: {}",
                    url,
                    known,
                    reason(failure));
        }
        return known;
    }

    /** The next question goes to another sentinel, in case this one is cut off from the rest. */
    void leaveSentinel() {
        if (sentinel != null) {
            disconnect(sentinel);
            sentinel = null;
        }
        sentinelIndex = (sentinelIndex + 1) % url.servers().size();
    }

    @Override
    public String toString() {
        return url.toString();
    }

    static void disconnect(Connection connection) {
        try {
            connection.forceDisconnect();
        } catch (IOException e) {
            LOG.debug("A connection to Redis did not close", e);
        }
    }

    /** The root cause's message, without a password. */
    static String reason(Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        root = root.getSuppressed().length > 0 ? root.getSuppressed()[0] : root;
        // A server that does not know a command repeats its arguments, and those of AUTH are secret.
        return Objects.requireNonNullElse(root.getMessage(), root.toString())
                .replaceFirst("(?s),? with args.*", "")
                .replaceFirst("\\.$", "");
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
        return new HostAndPort(SessionScript.text(parts.get(0)), Integer.parseInt(SessionScript.text(parts.get(1))));
    }

    private HostAndPort address(int index) {
        RedisUrl.Server server = url.servers().get(index);
        return new HostAndPort(server.host(), server.port());
    }

    @SuppressWarnings("deprecation") // SslOptions takes no PEM file, and reads its key stores for each connection.
    private static DefaultJedisClientConfig.Builder client(
            RedisConfig config, @Nullable SSLSocketFactory tls, String user, String password) {
        SSLParameters checkHostName = new SSLParameters();
        checkHostName.setEndpointIdentificationAlgorithm("HTTPS");
        return DefaultJedisClientConfig.builder()
                .serverDefaultProtocol()
                .clientSetInfoConfig(ClientSetInfoConfig.DISABLED)
                .timeoutMillis(config.redis_timeoutMillis())
                .user(user.isEmpty() ? null : user)
                // Without a password Jedis would not log in at all, and act as the default user.
                .password(user.isEmpty() && password.isEmpty() ? null : password)
                .ssl(tls != null)
                .sslSocketFactory(tls)
                .sslParameters(checkHostName);
    }
}
