package dev.wabi.security;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

@ObjectClassDefinition(name = "Wabi security")
public @interface SecuritySettings {
    String PREFIX_ = "security.";

    @AttributeDefinition(description = "The realm of apps that do not choose one")
    String realm() default "file";

    @AttributeDefinition(description = "The largest request body that is kept while its sender logs in", min = "0")
    int maxSavedBodyBytes() default 65_536;

    @AttributeDefinition(
            description = "Failed logins of one user from one address before the next must wait",
            min = "1")
    int freeFailures() default 5;

    @AttributeDefinition(description = "The longest wait after failed logins; 0 for none", min = "0", max = "900")
    int maxWaitSeconds() default 300;
}
