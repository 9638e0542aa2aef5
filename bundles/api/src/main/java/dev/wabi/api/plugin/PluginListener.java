package dev.wabi.api.plugin;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Adds a component to an app as each kind of Servlet 2.4 listener under which it is a service. */
@ComponentPropertyType
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface PluginListener {
    String PREFIX_ = "wabi.plugin.";

    /** The app's context path; several with commas between them; or {@code *} for all apps. */
    String app();

    /** The name under which it is shown and can be required; the component's name if empty. */
    String name() default "";
}
