package dev.wabi.dispatcher.dispatch;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.Dispatchers;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.request.DispatchedRequest;
import org.jspecify.annotations.Nullable;

/** Makes dispatchers for all apps. */
public final class AppDispatchers implements Dispatchers {
    private final OtherApps otherApps;
    private final Class<? extends DispatchedRequest> viewType;

    /** @param viewType has the methods whose answers a dispatch changes, for requests that an app makes up */
    public AppDispatchers(OtherApps otherApps, Class<? extends DispatchedRequest> viewType) {
        this.viewType = viewType;
        this.otherApps = otherApps;
    }

    @Override
    public @Nullable AppContext contextAt(AppContext caller, String path) {
        return otherApps.find(caller, path);
    }

    @Override
    public @Nullable AppDispatcher toPath(AppContext app, String pathAndQuery) {
        Destination.ByPath destination =
                Destination.ByPath.parse(pathAndQuery, app.options().encodedSlash());
        RoutingTable table = app.routing().table();
        return destination == null || (table.whiteboard() != null && !table.isMapped(table.resolve(destination.path())))
                ? null
                : new AppDispatcher(app, destination, otherApps, viewType);
    }

    /** @param path the one that the client asked for */
    public AppDispatcher toErrorServlet(AppContext app, ManagedServlet servlet, String path) {
        return new AppDispatcher(app, new Destination.ToServlet(servlet, path), otherApps, viewType);
    }

    @Override
    public @Nullable AppDispatcher toServlet(AppContext app, String name) {
        return app.routing().table().named(name) == null
                ? null
                : new AppDispatcher(app, new Destination.ByName(name), otherApps, viewType);
    }
}
