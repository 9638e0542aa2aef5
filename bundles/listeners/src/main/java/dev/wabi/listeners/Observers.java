package dev.wabi.listeners;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.event.AppEvent;
import dev.wabi.api.event.AppObserver;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.osgi.framework.Constants;

/** The observers of the moment. With none, asking costs one read. */
final class Observers {
    private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();

    void add(AppObserver observer, Map<String, Object> properties) {
        subscriptions.add(
                new Subscription(serviceId(properties), Interest.of(properties), new ObserverQueue(observer)));
    }

    void update(Map<String, Object> properties) {
        Object id = serviceId(properties);
        subscriptions.replaceAll(
                old -> old.serviceId().equals(id) ? new Subscription(id, Interest.of(properties), old.queue()) : old);
    }

    void remove(Map<String, Object> properties) {
        for (Subscription subscription : List.copyOf(subscriptions)) {
            if (subscription.serviceId().equals(serviceId(properties))) {
                subscriptions.remove(subscription);
                subscription.queue().close();
            }
        }
    }

    /** Whether an event is worth making. */
    boolean want(Topic topic, String contextPath) {
        if (subscriptions.isEmpty()) {
            return false;
        }
        for (Subscription subscription : subscriptions) {
            if (subscription.interest().covers(topic, contextPath)) {
                return true;
            }
        }
        return false;
    }

    void publish(AppEvent event) {
        Topic topic = Topic.of(event);
        for (Subscription subscription : subscriptions) {
            if (subscription.interest().covers(topic, event.contextPath())) {
                subscription.queue().post(event);
            }
        }
    }

    private static Object serviceId(Map<String, Object> properties) {
        return requireNonNull(properties.get(Constants.SERVICE_ID));
    }

    private record Subscription(Object serviceId, Interest interest, ObserverQueue queue) {}
}
