package dev.wabi.listeners;

import java.util.EventListener;
import java.util.List;
import java.util.stream.Stream;
import javax.servlet.ServletContextAttributeListener;
import javax.servlet.ServletRequestAttributeListener;
import javax.servlet.ServletRequestListener;
import javax.servlet.http.HttpSessionAttributeListener;
import javax.servlet.http.HttpSessionListener;

/** An app's listeners, sorted by kind. It is replaced whole, so that one event sees one list. */
record ListenersByKind(
        List<EventListener> all,
        List<ServletContextAttributeListener> contextAttributes,
        List<ServletRequestListener> requests,
        List<ServletRequestAttributeListener> requestAttributes,
        List<HttpSessionListener> sessions,
        List<HttpSessionAttributeListener> sessionAttributes) {
    static final ListenersByKind EMPTY = of(List.of());

    ListenersByKind with(EventListener listener) {
        return of(Stream.concat(all.stream(), Stream.of(listener)).toList());
    }

    ListenersByKind without(EventListener listener) {
        return of(all.stream().filter(other -> other != listener).toList());
    }

    private static ListenersByKind of(List<EventListener> all) {
        return new ListenersByKind(
                all,
                only(ServletContextAttributeListener.class, all),
                only(ServletRequestListener.class, all),
                only(ServletRequestAttributeListener.class, all),
                only(HttpSessionListener.class, all),
                only(HttpSessionAttributeListener.class, all));
    }

    private static <T> List<T> only(Class<T> kind, List<EventListener> all) {
        return all.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
