package dev.wabi.dispatcher.plugin;

import dev.wabi.api.app.AliasedServlet;
import dev.wabi.api.descriptor.FilterMapping;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.plugin.Position;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.BundleFolder;
import dev.wabi.dispatcher.context.ContextLoader;
import dev.wabi.dispatcher.context.ManagedFilter;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.mapping.FilterRule;
import dev.wabi.dispatcher.mapping.Throwables;
import java.util.EventListener;
import java.util.List;
import javax.servlet.Filter;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.ServiceReference;

/**
 * What one plugin, or one alias, adds to one version of an app.
 *
 * @param rank orders contributions; null for an alias, which has no rival
 * @param release ends its life, once no request uses it
 */
record Contribution(
        AppPart part,
        @Nullable ServiceReference<?> rank,
        @Nullable ManagedServlet servlet,
        @Nullable BundleFolder folder,
        List<FilterRule<ManagedFilter>> filterRules,
        Position position,
        @Nullable EventListener listener,
        Runnable release) {
    /** Obtains and initialises the service. */
    static Contribution start(PluginService plugin, AppContext app) throws RejectedException {
        PluginSpec spec = PluginSpec.of(plugin.reference());
        PluginInstance instance = plugin.instanceFor(app, spec);
        boolean started = false;
        try {
            Contribution contribution = assemble(plugin, spec, app, instance);
            started = true;
            return contribution;
        } finally {
            if (!started) {
                instance.removeUser(app);
            }
        }
    }

    /** Initialises a servlet of the Http Service. */
    static Contribution mount(String pattern, AliasedServlet aliased, AppContext app) throws ServletException {
        String className = aliased.servlet().getClass().getName();
        ManagedServlet servlet = new ManagedServlet(
                ServletDefinition.of(aliased.name(), className, aliased.initParams())
                        .withAsyncSupported(aliased.asyncSupported()),
                "Http Service",
                app,
                aliased::servlet,
                false,
                aliased.guard());
        ClassLoader loader = app.definition().classLoader();
        ClassLoader left = ContextLoader.enter(loader);
        try {
            servlet.load();
        } catch (RuntimeException | LinkageError failure) {
            throw new ServletException("The init of the servlet for " + aliased.alias() + " threw " + failure, failure);
        } finally {
            ContextLoader.leave(left);
        }
        return new Contribution(
                servlet.describe(List.of(pattern)),
                null,
                servlet,
                null,
                List.of(),
                Position.AFTER,
                null,
                () -> ContextLoader.run(loader, servlet::destroy));
    }

    private static Contribution assemble(PluginService plugin, PluginSpec spec, AppContext app, PluginInstance instance)
            throws RejectedException {
        Object service = instance.service();
        Object callable = new PluginCall(app, instance.loader(), service).as(spec.interfaces());
        AppPart part =
                new AppPart(plugin.name(), service.getClass().getName(), spec.patterns(), plugin.origin(), "running");
        List<FilterRule<ManagedFilter>> rules = List.of();
        if (spec.filter()) {
            ManagedFilter filter = new ManagedFilter(
                    part.name(), part.className(), part.origin(), spec.asyncSupported(), (Filter) callable);
            rules = FilterRule.inChainOrder(
                    List.of(new FilterMapping(
                            part.name(), spec.patterns(), spec.servletNames(), spec.dispatchers(), 0)),
                    name -> filter);
        }
        BundleFolder folder =
                spec.folder() == null ? null : new BundleFolder(plugin.bundle(), spec.folder(), spec.patterns());
        ManagedServlet servlet = servlet(plugin, spec, part, app, folder, callable);
        Runnable release = () -> {
            if (folder != null && servlet != null) {
                ContextLoader.run(app.definition().classLoader(), servlet::destroy);
            }
            instance.removeUser(app);
        };
        if (spec.listenerKinds().isEmpty()) {
            return new Contribution(part, plugin.reference(), servlet, folder, rules, spec.position(), null, release);
        }
        EventListener listener = (EventListener) callable;
        try {
            app.listeners().contextInitialized(listener);
        } catch (RuntimeException | LinkageError failure) {
            throw new RejectedException("its contextInitialized threw: " + Throwables.describe(failure));
        }
        return new Contribution(part, plugin.reference(), servlet, folder, rules, spec.position(), listener, () -> {
            app.listeners().contextDestroyed(listener);
            release.run();
        });
    }

    private static @Nullable ManagedServlet servlet(
            PluginService plugin,
            PluginSpec spec,
            AppPart part,
            AppContext app,
            @Nullable BundleFolder files,
            Object callable)
            throws RejectedException {
        String folder = spec.folder();
        if (folder == null && !spec.servlet()) {
            return null;
        }
        if (folder != null && plugin.bundle().getEntryPaths(folder) == null) {
            throw new RejectedException("its bundle has no files in " + folder);
        }
        Servlet servlet = files == null ? (Servlet) callable : new FolderServlet(files, app);
        ManagedServlet managed = new ManagedServlet(
                ServletDefinition.of(
                                part.name(),
                                folder == null ? part.className() : "files in " + folder,
                                spec.initParams())
                        .withAsyncSupported(spec.asyncSupported()),
                part.origin(),
                app,
                () -> servlet,
                files != null);
        try {
            managed.load();
        } catch (ServletException failure) {
            throw new RejectedException(Throwables.describe(failure));
        }
        return managed;
    }
}
