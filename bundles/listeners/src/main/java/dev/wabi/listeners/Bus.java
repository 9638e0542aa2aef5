package dev.wabi.listeners;

import dev.wabi.api.event.AppEvent;
import dev.wabi.api.event.AppListeners;
import dev.wabi.api.event.AppObserver;
import dev.wabi.api.event.ListenerBus;
import java.util.Map;
import javax.servlet.ServletContext;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Opens a channel for each app, and knows who observes them. */
@Component
public final class Bus implements ListenerBus {
    private final Observers observers = new Observers();

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addObserver(AppObserver observer, Map<String, Object> properties) {
        observers.add(observer, properties);
    }

    void updatedObserver(Map<String, Object> properties) {
        observers.update(properties);
    }

    void removeObserver(Map<String, Object> properties) {
        observers.remove(properties);
    }

    @Override
    public AppListeners open(String contextPath, ServletContext context) {
        return new AppChannel(contextPath, context, observers);
    }

    @Override
    public void publish(AppEvent event) {
        observers.publish(event);
    }
}
