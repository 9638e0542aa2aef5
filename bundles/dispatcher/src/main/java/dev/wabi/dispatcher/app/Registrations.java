package dev.wabi.dispatcher.app;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.extension.Attachment;
import dev.wabi.api.runtime.AppDetails;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.dispatcher.context.RoutingTable;
import java.util.EventListener;
import java.util.List;
import javax.servlet.Filter;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** What an app's code adds to its descriptor while it starts (Servlet 4.0, 4.4). Before Servlet 3.0 that is nothing. */
public interface Registrations {
    Registrations NONE = new Registrations() {};

    /**
     * Runs the code that comes before the listeners.
     *
     * @param declared the servlets and mappings so far, with those of the container
     * @return what ran, for the console
     */
    default List<AppPart> runInitializers(RoutingTable declared) throws AppStartException {
        return List.of();
    }

    /** Those so far, in their order. They hear of all events but the context's start and end already. */
    default List<AddedListener> listeners() {
        return List.of();
    }

    /** The context for a listener that is in no descriptor and has no annotation. */
    default ServletContext restrict(ServletContext context) {
        return context;
    }

    /** The app with all that has been added, or null if that is nothing new. Its parts are about to start. */
    default @Nullable AppDefinition takeAmendments() {
        return null;
    }

    /** The instance that was registered under a name; null if the container is to make one. */
    default @Nullable Servlet servlet(String name) {
        return null;
    }

    default @Nullable Filter filter(String name) {
        return null;
    }

    /** Ends the time in which anything can be added. */
    default void close(List<Attachment> attachments) {}

    default List<AppDetails.CodeSetting> settings() {
        return List.of();
    }

    /** Ends the objects that the app has had the container create. */
    default void release() {}

    /** A listener that code has added. */
    record AddedListener(EventListener instance, String origin) {}
}
