package dev.wabi.api.event;

import java.util.EventListener;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import javax.servlet.ServletContext;
import javax.servlet.ServletRequest;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpSession;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Calls one app's listeners on the caller's thread, which is inside the app: beginnings in the order of declaration,
 * ends in reverse (SRV.10.3). What a listener throws at a request's start or in an attribute event stops that event and
 * reaches the caller (SRV.10.6). In the other events it is logged, and the rest are told.
 */
@ProviderType
public interface AppListeners {
    /** Adds a listener of any of the 2.4 kinds after the others. */
    void add(EventListener listener);

    void remove(EventListener listener);

    /** Tells one context listener of the start; what it throws reaches the caller. */
    void contextInitialized(EventListener listener);

    void contextDestroyed(EventListener listener);

    /** For a listener that is to see another context than the app's own. */
    void contextDestroyed(EventListener listener, ServletContext shown);

    /** Tells the listeners of a kind that Servlet 2.4 does not have. */
    <L extends EventListener> void tellEach(Class<L> kind, String event, Consumer<L> call);

    /**
     * If a listener throws, those before it are told of the request's end.
     *
     * @return takes the response's status, and tells the same listeners of the request's end
     */
    IntConsumer requestInitialized(HttpServletRequest request);

    void sessionCreated(HttpSession session);

    void sessionDestroyed(HttpSession session);

    /** For a replacement or a removal, {@code value} is the old one. */
    void contextAttribute(AttributeChange change, String name, Object value);

    void requestAttribute(AttributeChange change, ServletRequest request, String name, Object value);

    void sessionAttribute(AttributeChange change, HttpSession session, String name, Object value);
}
