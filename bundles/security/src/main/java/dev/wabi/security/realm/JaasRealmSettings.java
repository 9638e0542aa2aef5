package dev.wabi.security.realm;

import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

@ObjectClassDefinition(name = "Wabi JAAS realm")
public @interface JaasRealmSettings {
    String PREFIX_ = "security.";

    @AttributeDefinition(
            description = "The JAAS login configuration, relative to the base folder; without it, the JVM's")
    String jaasFile() default "etc/jaas.conf";

    @AttributeDefinition(description = "The entry of the JAAS login configuration that the realm uses")
    String jaasEntry() default "wabi";

    @AttributeDefinition(description = "A regular expression for the class names of the principals that are roles")
    String jaasRoleClasses() default ".*(Role|Group)[^.]*";
}
