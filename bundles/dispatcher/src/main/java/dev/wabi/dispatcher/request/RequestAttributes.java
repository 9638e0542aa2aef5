package dev.wabi.dispatcher.request;

import dev.wabi.api.event.AppListeners;
import dev.wabi.api.event.AttributeChange;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** The attributes of a client's request, of whose changes the app's listeners hear. */
final class RequestAttributes implements Attributes {
    private final WireRequest request;
    private final AppListeners listeners;
    private @Nullable Map<String, Object> values;

    RequestAttributes(WireRequest request, AppListeners listeners) {
        this.request = request;
        this.listeners = listeners;
    }

    @Override
    public @Nullable Object get(String name) {
        return values().get(name);
    }

    @Override
    public void set(String name, @Nullable Object value) {
        Object old = value == null ? values().remove(name) : values().put(name, value);
        if (old != null) {
            listeners.requestAttribute(
                    value == null ? AttributeChange.REMOVED : AttributeChange.REPLACED, request, name, old);
        } else if (value != null) {
            listeners.requestAttribute(AttributeChange.ADDED, request, name, value);
        }
    }

    @Override
    public Collection<String> names() {
        return values().keySet();
    }

    void makeThreadSafe() {
        values = new ConcurrentHashMap<>(values());
    }

    /** What is put here directly is the container's own, and no listener is told. */
    Map<String, Object> values() {
        if (values == null) {
            values = new HashMap<>();
            SSLSession tls = request.exchange().tlsSession();
            if (tls != null) {
                TlsAttributes.addTo(values, tls);
            }
        }
        return values;
    }
}
