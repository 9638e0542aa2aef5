package dev.wabi.api.event;

import javax.servlet.ServletContext;
import org.osgi.annotation.versioning.ProviderType;

/** The service through which every event goes. */
@ProviderType
public interface ListenerBus {
    /** Opens the channel of one version of an app. */
    AppListeners open(String contextPath, ServletContext context);

    /** Tells the observers of the app, without waiting for them. */
    void publish(AppEvent event);
}
