package dev.wabi.api.plugin;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Adds a component that is a {@code Servlet} service to an app, on patterns that the app does not map itself. */
@ComponentPropertyType
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface PluginServlet {
    String PREFIX_ = "wabi.plugin.";

    /** The app's context path; several with commas between them; or {@code *} for all apps. */
    String app();

    /** The servlet's name; the component's name if empty. */
    String name() default "";

    String[] patterns();

    /** On Servlet 4.0, whether requests that reach it may call startAsync. */
    boolean asyncSupported() default false;
}
