package dev.wabi.manager.apps;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** The {@code manager.} keys. */
@ObjectClassDefinition(name = "Wabi manager")
public @interface ManagerConfig {
    String PREFIX_ = "manager.";

    /** The launcher reads this one, and installs the bundle or leaves it out. */
    @AttributeDefinition(description = "Whether to serve the manager at /manager")
    boolean enabled() default false;

    @AttributeDefinition(description = "The largest WAR that the manager takes", min = "1")
    long maxUploadBytes() default 1L << 30;
}
