package dev.wabi.sessions;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

@ObjectClassDefinition(name = "Wabi sessions")
public @interface SessionsConfig {
    String PREFIX_ = "sessions.";

    @AttributeDefinition(
            description = "Idle time after which a session ends, unless web.xml gives one; 0 for never",
            min = "0")
    int timeoutMinutes() default 30;

    @AttributeDefinition(description = "Sessions that one app may have; a request for one more gets 503", min = "1")
    int maxPerApp() default 100_000;

    @AttributeDefinition(
            description = "How long an app's code may take over one session when a version starts or stops",
            min = "1")
    int callbackSeconds() default 10;

    @AttributeDefinition(
            description = "Where distributable apps keep their sessions: memory, or a URL such as redis://HOST:PORT",
            type = AttributeType.PASSWORD)
    String store() default "memory";

    @AttributeDefinition(description = "Size of one serialised attribute in the store", min = "256")
    int maxAttributeBytes() default 4 * 1024 * 1024;

    @AttributeDefinition(description = "How deeply the objects of an attribute from the store may nest", min = "1")
    int maxAttributeDepth() default 200;

    @AttributeDefinition(description = "Classes that may be read from the store, in the syntax of jdk.serialFilter")
    String classFilter() default
            "!org.apache.commons.collections.functors.*;!org.apache.commons.collections4.functors.*;"
                    + "!org.codehaus.groovy.runtime.*;!com.sun.org.apache.xalan.**;!org.apache.xalan.**;"
                    + "!com.sun.rowset.JdbcRowSetImpl;!java.rmi.server.RemoteObject";
}
