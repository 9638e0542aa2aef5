package dev.wabi.api.extension;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.descriptor.ListenerDefinition;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.ServletMapping;
import java.util.List;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/** An extension's part in one app. */
@ConsumerType
public interface Attachment {
    /** Listeners to add after the app's own, such as those of tag libraries. */
    default List<ListenerDefinition> listeners() {
        return List.of();
    }

    /** Servlets to add, unless the app declares one of the same name. */
    default List<ServletDefinition> servlets() {
        return List.of();
    }

    /** Mappings to add, unless the app maps the same pattern. */
    default List<ServletMapping> mappings() {
        return List.of();
    }

    /** Makes the instance for a servlet that is this extension's to run, or returns null. */
    default @Nullable Servlet createServlet(ServletDefinition definition) throws ServletException {
        return null;
    }

    /** Wraps a new servlet, before its init. */
    default Servlet decorate(ServletDefinition definition, Servlet servlet) {
        return servlet;
    }

    /**
     * Declares a name in {@code java:comp/env} that an annotation refers to, unless the app has that name already.
     *
     * @param lookupName the name that it stands for; empty if there is none
     */
    default void declareResource(String name, Class<?> type, String lookupName) {}

    /** Gives the app with what its annotations and code have added. Called once, before {@link #guard}. */
    default void complete(AppDefinition app) throws AppStartException {}

    default @Nullable RequestGuard guard() {
        return null;
    }

    /** What logs users in and out when the app's code asks for it. */
    default @Nullable Authenticator authenticator() {
        return null;
    }

    /** The last step of a stop or of a failed start. */
    default void detach() {}
}
