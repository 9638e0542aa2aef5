package dev.wabi.sessions.redis;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

@ObjectClassDefinition(name = "Wabi sessions in Redis")
public @interface RedisConfig {
    String PREFIX_ = "sessions.";

    @AttributeDefinition(
            description = "Where distributable apps keep their sessions: memory, or a URL such as redis://HOST:PORT",
            type = AttributeType.PASSWORD)
    String store() default "memory";

    @AttributeDefinition(description = "Nodes with the same cluster name share sessions")
    String cluster() default "default";

    @AttributeDefinition(description = "The password of Redis, unless the URL has one", type = AttributeType.PASSWORD)
    String redis_password() default "";

    @AttributeDefinition(description = "The ACL user of the sentinels")
    String redis_sentinelUser() default "";

    @AttributeDefinition(description = "The password of the sentinels", type = AttributeType.PASSWORD)
    String redis_sentinelPassword() default "";

    @AttributeDefinition(description = "PEM file with the certificates to trust, in place of the JVM's")
    String redis_caFile() default "";

    @AttributeDefinition(description = "PKCS12 file with the client certificate and its key")
    String redis_keyStoreFile() default "";

    @AttributeDefinition(description = "The password of that file", type = AttributeType.PASSWORD)
    String redis_keyStorePassword() default "";

    @AttributeDefinition(description = "How long to wait for a connection or an answer", min = "1")
    int redis_timeoutMillis() default 2000;

    @AttributeDefinition(description = "Connections from this node to Redis", min = "1")
    int redis_maxConnections() default 64;
}
