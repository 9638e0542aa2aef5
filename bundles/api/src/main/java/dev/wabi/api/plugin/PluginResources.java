package dev.wabi.api.plugin;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Serves a folder of the component's bundle in an app. The component is a service of any type. */
@ComponentPropertyType
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface PluginResources {
    String PREFIX_ = "wabi.plugin.";

    /** The app's context path; several with commas between them; or {@code *} for all apps. */
    String app();

    /** The name under which it is shown and can be required; the component's name if empty. */
    String name() default "";

    /** Such as {@code /assets/*}; what the star matches is looked up in the folder. */
    String[] patterns();

    String folder();
}
