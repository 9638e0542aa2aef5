package dev.wabi.whiteboard.context;

import dev.wabi.whiteboard.service.Role;
import dev.wabi.whiteboard.service.WhiteboardService;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import javax.servlet.ServletContextAttributeEvent;
import javax.servlet.ServletContextAttributeListener;
import javax.servlet.ServletRequestAttributeEvent;
import javax.servlet.ServletRequestAttributeListener;
import javax.servlet.ServletRequestEvent;
import javax.servlet.ServletRequestListener;
import javax.servlet.http.HttpSessionAttributeListener;
import javax.servlet.http.HttpSessionBindingEvent;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionIdListener;
import javax.servlet.http.HttpSessionListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one listener that the dispatcher knows in a context. It tells the whiteboard's, in their ranking order (140.7). */
public final class ListenerRelay
        implements ServletContextAttributeListener,
                ServletRequestListener,
                ServletRequestAttributeListener,
                HttpSessionListener,
                HttpSessionAttributeListener,
                HttpSessionIdListener {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.whiteboard");

    private volatile List<Entry> entries = List.of();

    public synchronized void add(WhiteboardService service, Object listener, BundleView view) {
        entries = Stream.concat(entries.stream(), Stream.of(new Entry(service, listener, view)))
                .sorted(Comparator.comparing(Entry::service, WhiteboardService.BY_RANK))
                .toList();
    }

    public synchronized void remove(WhiteboardService service) {
        entries = entries.stream().filter(entry -> entry.service() != service).toList();
    }

    @Override
    public void attributeAdded(ServletContextAttributeEvent event) {
        tell(ServletContextAttributeListener.class, (listener, view) -> listener.attributeAdded(seen(event, view)));
    }

    @Override
    public void attributeReplaced(ServletContextAttributeEvent event) {
        tell(ServletContextAttributeListener.class, (listener, view) -> listener.attributeReplaced(seen(event, view)));
    }

    @Override
    public void attributeRemoved(ServletContextAttributeEvent event) {
        tell(ServletContextAttributeListener.class, (listener, view) -> listener.attributeRemoved(seen(event, view)));
    }

    @Override
    public void requestInitialized(ServletRequestEvent event) {
        tell(ServletRequestListener.class, (listener, view) -> listener.requestInitialized(seen(event, view)));
    }

    @Override
    public void requestDestroyed(ServletRequestEvent event) {
        tellEach(ServletRequestListener.class, (listener, view) -> listener.requestDestroyed(seen(event, view)));
    }

    @Override
    public void attributeAdded(ServletRequestAttributeEvent event) {
        tell(ServletRequestAttributeListener.class, (listener, view) -> listener.attributeAdded(seen(event, view)));
    }

    @Override
    public void attributeReplaced(ServletRequestAttributeEvent event) {
        tell(ServletRequestAttributeListener.class, (listener, view) -> listener.attributeReplaced(seen(event, view)));
    }

    @Override
    public void attributeRemoved(ServletRequestAttributeEvent event) {
        tell(ServletRequestAttributeListener.class, (listener, view) -> listener.attributeRemoved(seen(event, view)));
    }

    @Override
    public void sessionCreated(HttpSessionEvent event) {
        tellEach(HttpSessionListener.class, (listener, view) -> listener.sessionCreated(event));
    }

    @Override
    public void sessionDestroyed(HttpSessionEvent event) {
        tellEach(HttpSessionListener.class, (listener, view) -> listener.sessionDestroyed(event));
    }

    @Override
    public void sessionIdChanged(HttpSessionEvent event, String oldId) {
        tellEach(HttpSessionIdListener.class, (listener, view) -> listener.sessionIdChanged(event, oldId));
    }

    @Override
    public void attributeAdded(HttpSessionBindingEvent event) {
        tell(HttpSessionAttributeListener.class, (listener, view) -> listener.attributeAdded(event));
    }

    @Override
    public void attributeReplaced(HttpSessionBindingEvent event) {
        tell(HttpSessionAttributeListener.class, (listener, view) -> listener.attributeReplaced(event));
    }

    @Override
    public void attributeRemoved(HttpSessionBindingEvent event) {
        tell(HttpSessionAttributeListener.class, (listener, view) -> listener.attributeRemoved(event));
    }

    /** What a listener throws stops the event and reaches the caller, as in a web app. */
    private <L> void tell(Class<L> type, BiConsumer<L, BundleView> call) {
        for (Entry entry : entries) {
            entry.tell(type, call);
        }
    }

    /** What a listener throws is logged, and the rest are told. */
    private <L> void tellEach(Class<L> type, BiConsumer<L, BundleView> call) {
        for (Entry entry : entries) {
            try {
                entry.tell(type, call);
            } catch (RuntimeException | LinkageError failure) {
                LOG.error("The {} threw", entry.service(), failure);
            }
        }
    }

    private static ServletContextAttributeEvent seen(ServletContextAttributeEvent event, BundleView view) {
        return new ServletContextAttributeEvent(
                view.translate(event.getServletContext()), event.getName(), event.getValue());
    }

    private static ServletRequestEvent seen(ServletRequestEvent event, BundleView view) {
        return new ServletRequestEvent(view.translate(event.getServletContext()), event.getServletRequest());
    }

    private static ServletRequestAttributeEvent seen(ServletRequestAttributeEvent event, BundleView view) {
        return new ServletRequestAttributeEvent(
                view.translate(event.getServletContext()),
                event.getServletRequest(),
                event.getName(),
                event.getValue());
    }

    private record Entry(WhiteboardService service, Object listener, BundleView view) {
        <L> void tell(Class<L> type, BiConsumer<L, BundleView> call) {
            if (((Role.OfListener) service.role()).types().contains(type)) {
                ClassLoader left = ThreadLoader.swap(view.loader());
                try {
                    call.accept(type.cast(listener), view);
                } finally {
                    ThreadLoader.swap(left);
                }
            }
        }
    }
}
