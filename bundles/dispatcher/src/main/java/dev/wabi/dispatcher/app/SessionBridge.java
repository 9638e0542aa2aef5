package dev.wabi.dispatcher.app;

import dev.wabi.api.event.AppListeners;
import dev.wabi.api.session.SessionHost;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.ContextLoader;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** Shows an app to the bundle that keeps its sessions. */
record SessionBridge(AppContext context) implements SessionHost {
    @Override
    public String contextPath() {
        return context.definition().contextPath();
    }

    @Override
    public ServletContext servletContext() {
        return context;
    }

    @Override
    public ClassLoader classLoader() {
        return context.definition().classLoader();
    }

    @Override
    public boolean distributable() {
        return context.definition().descriptor().distributable();
    }

    @Override
    public @Nullable Integer timeoutMinutes() {
        return context.definition().descriptor().sessionTimeoutMinutes();
    }

    @Override
    public AppListeners listeners() {
        return context.listeners();
    }

    @Override
    public void runInside(Runnable work) {
        ContextLoader.run(classLoader(), work);
    }
}
