package dev.wabi.manager.page;

import dev.wabi.api.http.ExchangeObserver;
import dev.wabi.api.http.ExchangeRecord;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Keeps the recent requests of the server and of each app, for the charts. The manager's own are left out. */
@Component(
        service = {Traffic.class, ExchangeObserver.class},
        immediate = true)
public final class Traffic implements ExchangeObserver {
    private final String ownPath;
    private final TrafficHistory server = new TrafficHistory(Instant.now());
    private final Map<String, TrafficHistory> byPath = new ConcurrentHashMap<>();

    @Activate
    public Traffic(BundleContext context) {
        ownPath = context.getBundle().getHeaders().get("Web-ContextPath");
    }

    @Override
    public void finished(ExchangeRecord exchange) {
        String path = exchange.contextPath();
        if (ownPath.equals(path)) {
            return;
        }
        Instant now = Instant.now();
        server.count(now, exchange.status(), exchange.duration());
        if (path != null) {
            TrafficHistory app = byPath.get(path);
            if (app == null) {
                byPath.values().removeIf(history -> history.isEmpty(now));
                app = byPath.computeIfAbsent(path, absent -> new TrafficHistory(now));
            }
            app.count(now, exchange.status(), exchange.duration());
        }
    }

    TrafficHistory.Series ofServer() {
        return server.read(Instant.now());
    }

    /** Null if it has had no request lately. */
    TrafficHistory.@Nullable Series ofApp(String contextPath) {
        Instant now = Instant.now();
        TrafficHistory history = byPath.get(contextPath);
        return history == null || history.isEmpty(now) ? null : history.read(now);
    }
}
