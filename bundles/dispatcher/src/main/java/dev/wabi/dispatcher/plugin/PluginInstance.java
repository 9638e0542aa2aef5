package dev.wabi.dispatcher.plugin;

import static java.util.Objects.requireNonNull;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.ContextLoader;
import dev.wabi.dispatcher.context.InitConfig;
import dev.wabi.dispatcher.mapping.Throwables;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import javax.servlet.Filter;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceObjects;
import org.osgi.framework.wiring.BundleWiring;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A plugin's service object, with one init and one destroy however many versions of the app use it meanwhile. Its
 * ServletContext stands for the version that is calling it.
 */
final class PluginInstance {
    private static final Logger LOG = LoggerFactory.getLogger(PluginInstance.class);

    private final BundleContext consumer;
    private final PluginService plugin;
    private final PluginSpec spec;
    private final List<AppContext> users = new CopyOnWriteArrayList<>();
    private final FutureTask<Object> start = new FutureTask<>(this::obtainAndInit);
    private final Deque<Runnable> undo = new ConcurrentLinkedDeque<>();
    private final ClassLoader loader;

    PluginInstance(BundleContext consumer, PluginService plugin, PluginSpec spec, AppContext firstUser) {
        this.consumer = consumer;
        this.plugin = plugin;
        this.spec = spec;
        BundleWiring wiring = plugin.bundle().adapt(BundleWiring.class);
        this.loader = wiring != null && wiring.getClassLoader() != null
                ? wiring.getClassLoader()
                : ClassLoader.getPlatformClassLoader();
        users.add(firstUser);
    }

    /** Returns false if the last user has left, which is this instance's end. */
    synchronized boolean addUser(AppContext app) {
        return !users.isEmpty() && users.add(app);
    }

    /** The service, initialised by whichever version of the app asks first. */
    Object service() throws RejectedException {
        start.run();
        try {
            return start.get();
        } catch (ExecutionException failure) {
            Throwable cause = requireNonNull(failure.getCause());
            if (cause instanceof RejectedException rejected) {
                throw rejected;
            }
            LOG.error("Plugin {} of {} threw in init", plugin.name(), plugin.origin(), Throwables.forLog(cause));
            throw new RejectedException("its init threw: " + Throwables.describe(cause));
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new RejectedException("its start was interrupted");
        }
    }

    ClassLoader loader() {
        return loader;
    }

    void removeUser(AppContext app) {
        synchronized (this) {
            users.remove(app);
            if (!users.isEmpty()) {
                return;
            }
        }
        plugin.forget(this);
        for (Runnable step = undo.poll(); step != null; step = undo.poll()) {
            try {
                PluginCall.run(app, loader, step);
            } catch (Throwable failure) {
                LOG.error("Plugin {} of {} threw in destroy", plugin.name(), plugin.origin(), failure);
            }
        }
    }

    private Object obtainAndInit() throws RejectedException, ServletException {
        ServiceObjects<Object> objects = consumer.getServiceObjects(plugin.reference());
        Object service = objects == null ? null : objects.getService();
        if (objects == null || service == null) {
            throw new RejectedException(
                    "its service gave no object; the log may say why its component did not activate");
        }
        undo.push(() -> release(objects, service));
        if (!spec.interfaces().stream().allMatch(kind -> kind.isInstance(service))) {
            throw new RejectedException(
                    "it uses a copy of the Servlet API of its own, where it must import the container's");
        }
        InitConfig config = new InitConfig(plugin.name(), spec.initParams(), PluginCall.callersContext(users));
        ClassLoader left = ContextLoader.enter(loader);
        try {
            if (spec.filter()) {
                ((Filter) service).init(config);
                undo.push(((Filter) service)::destroy);
            }
            if (spec.servlet()) {
                ((Servlet) service).init(config);
                undo.push(((Servlet) service)::destroy);
            }
        } finally {
            ContextLoader.leave(left);
        }
        return service;
    }

    private static void release(ServiceObjects<Object> objects, Object service) {
        try {
            objects.ungetService(service);
        } catch (IllegalStateException | IllegalArgumentException releasedAlready) {
            // The framework released it when the service or this bundle went away.
        }
    }
}
