package dev.wabi.security.realm;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

@ObjectClassDefinition(name = "Wabi file realm")
public @interface FileRealmSettings {
    String PREFIX_ = "security.";

    @AttributeDefinition(description = "The file realm's users, relative to the base folder")
    String usersFile() default "etc/users.conf";

    @AttributeDefinition(description = "The PBKDF2 iterations of new password hashes", min = "1000", max = "10000000")
    int hashIterations() default 600_000;
}
