package dev.wabi.whiteboard;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.AppEngine;
import dev.wabi.api.app.Router;
import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.http.HttpEndpoint;
import dev.wabi.api.whiteboard.WhiteboardReport;
import dev.wabi.api.whiteboard.WhiteboardRouter;
import dev.wabi.whiteboard.binding.Binder;
import dev.wabi.whiteboard.context.ContextApps;
import dev.wabi.whiteboard.context.DefaultHelper;
import dev.wabi.whiteboard.runtime.ConsoleReport;
import dev.wabi.whiteboard.runtime.RuntimeService;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.http.HttpService;

/** Puts the whiteboard together. It is made anew with the engine, whose apps its contexts are. */
@Component(service = {})
public final class Whiteboard {
    private final BundleContext context;
    private final WhiteboardRouter routes;
    private final Binder binder;
    private final RuntimeService runtime;
    private final ConsoleReport report;
    private final ServiceWatcher watcher;
    private final List<ServiceRegistration<?>> registrations = new ArrayList<>();

    @Activate
    public Whiteboard(
            BundleContext context,
            @Reference AppEngine engine,
            @Reference Router router,
            @Reference WhiteboardRouter routes)
            throws InvalidSyntaxException {
        this.context = context;
        this.routes = routes;
        binder = new Binder(
                context, new ContextApps(engine, BaseFolder.resolve(context, "data/whiteboard")), router, routes);
        runtime = new RuntimeService(binder, routes);
        report = new ConsoleReport(binder, context.getBundle());
        watcher = new ServiceWatcher(context, binder, runtime::properties, () -> {
            report.logNewRejections();
            runtime.announceChange();
        });
    }

    /** The runtime comes last, so that whoever finds it finds the default context too. */
    @Activate
    void activate() {
        registrations.add(DefaultHelper.register(context));
        registrations.add(context.registerService(WhiteboardReport.class, report, null));
        routes.observeAliases(runtime::announceChange);
        watcher.open();
        runtime.register(context);
        watcher.retarget();
    }

    @Deactivate
    void deactivate() {
        runtime.unregister();
        routes.observeAliases(null);
        watcher.close();
        binder.close();
        registrations.forEach(ServiceRegistration::unregister);
    }

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    void setEndpoint(HttpEndpoint endpoint) {
        runtime.setEndpoint(endpoint);
        runtime.announceChange();
        watcher.retarget();
    }

    void unsetEndpoint(HttpEndpoint endpoint) {
        // The connector is restarting. Services that target its address stay until the next one is known.
    }

    @Reference(
            service = HttpService.class,
            target = "(" + Constants.SERVICE_VENDOR + "=Wabi)",
            cardinality = ReferenceCardinality.MULTIPLE,
            policy = ReferencePolicy.DYNAMIC)
    void addHttpService(Map<String, Object> properties) {
        runtime.setHttpService((Long) requireNonNull(properties.get(Constants.SERVICE_ID)), true);
        runtime.announceChange();
    }

    void removeHttpService(Map<String, Object> properties) {
        runtime.setHttpService((Long) requireNonNull(properties.get(Constants.SERVICE_ID)), false);
        runtime.announceChange();
    }
}
