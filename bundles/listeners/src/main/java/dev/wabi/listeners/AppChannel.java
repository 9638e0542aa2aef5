package dev.wabi.listeners;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.event.AppEvent;
import dev.wabi.api.event.AppListeners;
import dev.wabi.api.event.AttributeChange;
import java.util.EventListener;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextAttributeEvent;
import javax.servlet.ServletContextAttributeListener;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletRequest;
import javax.servlet.ServletRequestAttributeEvent;
import javax.servlet.ServletRequestAttributeListener;
import javax.servlet.ServletRequestEvent;
import javax.servlet.ServletRequestListener;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpSession;
import javax.servlet.http.HttpSessionAttributeListener;
import javax.servlet.http.HttpSessionBindingEvent;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Delivers the events of one version of an app (SRV.10). */
final class AppChannel implements AppListeners {
    private static final Logger LOG = LoggerFactory.getLogger(AppChannel.class);

    private final String contextPath;
    private final ServletContext context;
    private final Observers observers;
    private volatile ListenersByKind byKind = ListenersByKind.EMPTY;

    AppChannel(String contextPath, ServletContext context, Observers observers) {
        this.contextPath = contextPath;
        this.context = context;
        this.observers = observers;
    }

    @Override
    public synchronized void add(EventListener listener) {
        byKind = byKind.with(listener);
    }

    @Override
    public synchronized void remove(EventListener listener) {
        byKind = byKind.without(listener);
    }

    @Override
    public void contextInitialized(EventListener listener) {
        if (listener instanceof ServletContextListener interested) {
            interested.contextInitialized(new ServletContextEvent(context));
        }
    }

    @Override
    public void contextDestroyed(EventListener listener) {
        contextDestroyed(listener, context);
    }

    @Override
    public void contextDestroyed(EventListener listener, ServletContext shown) {
        if (listener instanceof ServletContextListener interested) {
            tellInReverse(
                    List.of(interested),
                    "contextDestroyed",
                    each -> each.contextDestroyed(new ServletContextEvent(shown)));
        }
    }

    @Override
    public <L extends EventListener> void tellEach(Class<L> kind, String event, Consumer<L> call) {
        for (EventListener listener : byKind.all()) {
            if (kind.isInstance(listener)) {
                tell(kind.cast(listener), event, call);
            }
        }
    }

    @Override
    public IntConsumer requestInitialized(HttpServletRequest request) {
        List<ServletRequestListener> listeners = byKind.requests();
        boolean observed = observers.want(Topic.REQUEST, contextPath);
        if (listeners.isEmpty() && !observed) {
            return status -> {};
        }
        ServletRequestEvent event = new ServletRequestEvent(context, request);
        Consumer<ServletRequestListener> end = each -> each.requestDestroyed(event);
        for (int told = 0; told < listeners.size(); told++) {
            try {
                listeners.get(told).requestInitialized(event);
            } catch (RuntimeException | Error failure) {
                tellInReverse(listeners.subList(0, told), "requestDestroyed", end);
                throw failure;
            }
        }
        String method = request.getMethod();
        String uri = request.getRequestURI();
        if (observed) {
            observers.publish(new AppEvent.RequestStarted(contextPath, method, uri));
        }
        return status -> {
            tellInReverse(listeners, "requestDestroyed", end);
            if (observed) {
                observers.publish(new AppEvent.RequestFinished(contextPath, method, uri, status));
            }
        };
    }

    @Override
    public void sessionCreated(HttpSession session) {
        if (observers.want(Topic.SESSION, contextPath)) {
            observers.publish(new AppEvent.SessionCreated(contextPath, session.getId()));
        }
        for (HttpSessionListener listener : byKind.sessions()) {
            tell(listener, "sessionCreated", each -> each.sessionCreated(new HttpSessionEvent(session)));
        }
    }

    @Override
    public void sessionDestroyed(HttpSession session) {
        if (observers.want(Topic.SESSION, contextPath)) {
            observers.publish(new AppEvent.SessionDestroyed(contextPath, session.getId()));
        }
        tellInReverse(
                byKind.sessions(), "sessionDestroyed", each -> each.sessionDestroyed(new HttpSessionEvent(session)));
    }

    @Override
    public void contextAttribute(AttributeChange change, String name, Object value) {
        for (ServletContextAttributeListener listener : byKind.contextAttributes()) {
            ServletContextAttributeEvent event = new ServletContextAttributeEvent(context, name, value);
            switch (change) {
                case ADDED -> listener.attributeAdded(event);
                case REPLACED -> listener.attributeReplaced(event);
                case REMOVED -> listener.attributeRemoved(event);
            }
        }
    }

    @Override
    public void requestAttribute(AttributeChange change, ServletRequest request, String name, Object value) {
        for (ServletRequestAttributeListener listener : byKind.requestAttributes()) {
            ServletRequestAttributeEvent event = new ServletRequestAttributeEvent(context, request, name, value);
            switch (change) {
                case ADDED -> listener.attributeAdded(event);
                case REPLACED -> listener.attributeReplaced(event);
                case REMOVED -> listener.attributeRemoved(event);
            }
        }
    }

    @Override
    public void sessionAttribute(AttributeChange change, HttpSession session, String name, Object value) {
        for (HttpSessionAttributeListener listener : byKind.sessionAttributes()) {
            HttpSessionBindingEvent event = new HttpSessionBindingEvent(session, name, value);
            switch (change) {
                case ADDED -> listener.attributeAdded(event);
                case REPLACED -> listener.attributeReplaced(event);
                case REMOVED -> listener.attributeRemoved(event);
            }
        }
    }

    private <L> void tellInReverse(List<L> listeners, String event, Consumer<L> call) {
        for (int i = listeners.size() - 1; i >= 0; i--) {
            tell(listeners.get(i), event, call);
        }
    }

    private <L> void tell(L listener, String event, Consumer<L> call) {
        try {
            call.accept(listener);
        } catch (Throwable failure) {
            LOG.error(
                    "{}: listener {} threw in {}",
                    ContextPaths.display(contextPath),
                    listener.getClass().getName(),
                    event,
                    failure);
        }
    }
}
