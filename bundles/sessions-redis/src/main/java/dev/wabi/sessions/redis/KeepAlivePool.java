package dev.wabi.sessions.redis;

import java.time.Duration;
import org.apache.commons.pool2.PooledObject;
import org.apache.commons.pool2.impl.GenericObjectPoolConfig;
import redis.clients.jedis.Connection;
import redis.clients.jedis.ConnectionFactory;
import redis.clients.jedis.ConnectionPool;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.JedisClientConfig;
import redis.clients.jedis.Protocol;
import redis.clients.jedis.exceptions.JedisDataException;
import redis.clients.jedis.exceptions.JedisException;

/**
 * Connections that a NAT or load balancer has no reason to forget. The library's own evictor is a thread that an Error
 * ends, so the caller's thread does its work.
 */
final class KeepAlivePool extends ConnectionPool {
    private static final Duration RETIREMENT = Duration.ofMinutes(1);

    final HostAndPort server;
    final JedisClientConfig client;

    KeepAlivePool(HostAndPort server, JedisClientConfig client, int maxConnections) {
        super(new Factory(server, client), config(maxConnections, client.getSocketTimeoutMillis()));
        this.server = server;
        this.client = client;
    }

    /** Tests the idle connections. If one is dead or has had no use for a minute, all that are idle are closed. */
    void testIdle() {
        long destroyed = getDestroyedByEvictorCount();
        try {
            for (int left = getNumIdle(); left > 0 && getDestroyedByEvictorCount() == destroyed; left--) {
                evict();
            }
        } catch (Exception e) {
            throw new JedisException(e);
        }
        if (getDestroyedByEvictorCount() != destroyed) {
            // The others have probably gone the same way, and each would take a timeout to show it.
            clear();
        }
    }

    private static GenericObjectPoolConfig<Connection> config(int maxConnections, int timeoutMillis) {
        GenericObjectPoolConfig<Connection> config = new GenericObjectPoolConfig<>();
        config.setMaxTotal(maxConnections);
        config.setMaxIdle(maxConnections);
        config.setMaxWait(Duration.ofMillis(timeoutMillis));
        config.setTestWhileIdle(true);
        config.setNumTestsPerEvictionRun(1);
        config.setMinEvictableIdleDuration(RETIREMENT);
        config.setJmxEnabled(false);
        return config;
    }

    private static final class Factory extends ConnectionFactory {
        Factory(HostAndPort server, JedisClientConfig client) {
            super(server, client);
        }

        /** With TIME, which the script needs anyway. An ACL need not allow PING. */
        @Override
        public boolean validateObject(PooledObject<Connection> pooled) {
            try {
                pooled.getObject().executeCommand(Protocol.Command.TIME);
                return true;
            } catch (JedisException e) {
                return e instanceof JedisDataException;
            }
        }
    }
}
