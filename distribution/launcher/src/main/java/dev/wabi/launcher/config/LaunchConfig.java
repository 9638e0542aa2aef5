package dev.wabi.launcher.config;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The settings that decide what the framework starts with. */
@ObjectClassDefinition(pid = "dev.wabi.launcher")
public @interface LaunchConfig {
    @AttributeDefinition(description = "The level of the Servlet API that apps see; --servlet-api wins over it")
    String servletApi() default ServletApiLevel.DEFAULT;
}
