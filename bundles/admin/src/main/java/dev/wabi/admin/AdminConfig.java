package dev.wabi.admin;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The {@code admin.} keys. */
@ObjectClassDefinition(name = "Wabi admin port", pid = AdminConfig.PID)
public @interface AdminConfig {
    String PID = "dev.wabi.admin";
    String PREFIX_ = "admin.";

    @AttributeDefinition(
            description = "The port for health and metrics; 0 picks one. If unset, there is none",
            required = false,
            min = "0",
            max = "65535")
    int port();

    @AttributeDefinition(description = "The address of that port, which asks for no login")
    String host() default "127.0.0.1";
}
