package dev.wabi.sessions.memory;

import dev.wabi.api.event.AppListeners;
import dev.wabi.api.session.SessionHost;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.servlet.ServletContext;

/** A version of an app that records what its listeners hear. */
final class FakeApp implements SessionHost {
    final List<String> events = new CopyOnWriteArrayList<>();
    volatile Runnable onDestroyed = () -> {};
    private final String contextPath;
    private final ClassLoader loader;

    FakeApp(String contextPath, ClassLoader loader) {
        this.contextPath = contextPath;
        this.loader = loader;
    }

    @Override
    public String contextPath() {
        return contextPath;
    }

    @Override
    public ServletContext servletContext() {
        return null;
    }

    @Override
    public ClassLoader classLoader() {
        return loader;
    }

    @Override
    public boolean distributable() {
        return false;
    }

    @Override
    public Integer timeoutMinutes() {
        return null;
    }

    @Override
    public AppListeners listeners() {
        return (AppListeners) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {AppListeners.class}, (proxy, method, arguments) -> {
                    if (!method.getName().equals("sessionAttribute")) {
                        events.add(method.getName());
                    }
                    if (method.getName().equals("sessionDestroyed")) {
                        onDestroyed.run();
                    }
                    return null;
                });
    }

    @Override
    public void runInside(Runnable work) {
        work.run();
    }
}
