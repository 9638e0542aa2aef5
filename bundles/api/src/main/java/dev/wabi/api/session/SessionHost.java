package dev.wabi.api.session;

import dev.wabi.api.event.AppListeners;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** One version of an app, as its sessions see it. */
@ProviderType
public interface SessionHost {
    String contextPath();

    ServletContext servletContext();

    ClassLoader classLoader();

    boolean distributable();

    /** The descriptor's timeout, zero or less for none; null if it is left to the container. */
    @Nullable
    Integer timeoutMinutes();

    AppListeners listeners();

    /** Runs code that may call the app, from a thread that is not inside it. */
    void runInside(Runnable work);
}
