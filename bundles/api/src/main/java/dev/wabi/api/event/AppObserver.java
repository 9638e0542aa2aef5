package dev.wabi.api.event;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * A service that hears of the events of all apps, or of chosen ones. Each observer is called on a thread of its own, in
 * order. If it falls too far behind, events for it are dropped and the log says so.
 */
@ConsumerType
public interface AppObserver {
    /** Service property: the context paths to observe. Without it, all. */
    String APPS = "wabi.observer.apps";

    /** Service property: any of {@code life-cycle}, {@code session} and {@code request}. Without it, all. */
    String EVENTS = "wabi.observer.events";

    void observe(AppEvent event);
}
