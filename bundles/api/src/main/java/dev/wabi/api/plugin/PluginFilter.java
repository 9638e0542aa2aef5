package dev.wabi.api.plugin;

import dev.wabi.api.descriptor.DispatcherType;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.service.component.annotations.ComponentPropertyType;

/** Adds a component that is a {@code Filter} service to an app. Of two, the one with the higher ranking runs first. */
@ComponentPropertyType
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface PluginFilter {
    String PREFIX_ = "wabi.plugin.";

    /** The app's context path; several with commas between them; or {@code *} for all apps. */
    String app();

    /** The name under which it is shown and can be required; the component's name if empty. */
    String name() default "";

    String[] patterns() default {};

    /** Servlet names; {@code *} stands for all. */
    String[] servlets() default {};

    DispatcherType[] dispatchers() default DispatcherType.REQUEST;

    Position position() default Position.AFTER;

    /** On Servlet 4.0, whether requests that pass through it may call startAsync. */
    boolean asyncSupported() default false;
}
