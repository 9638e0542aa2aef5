package dev.wabi.sessions;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

@ObjectClassDefinition(name = "Wabi sessions")
@interface SessionsConfig {
    String PREFIX_ = "sessions.";

    @AttributeDefinition(
            description = "Idle time after which a session ends, unless web.xml gives one; 0 for never",
            min = "0")
    int timeoutMinutes() default 30;

    @AttributeDefinition(description = "Sessions that one app may have; a request for one more gets 503", min = "1")
    int maxPerApp() default 100_000;
}
