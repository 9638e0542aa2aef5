package dev.wabi.dispatcher.dispatch;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.Dispatchers;
import org.jspecify.annotations.Nullable;

/** Makes dispatchers for all apps. */
public final class AppDispatchers implements Dispatchers {
    @Override
    public @Nullable AppDispatcher toPath(AppContext app, String pathAndQuery) {
        Destination destination = Destination.ByPath.parse(pathAndQuery);
        return destination == null ? null : new AppDispatcher(app, destination);
    }

    @Override
    public @Nullable AppDispatcher toServlet(AppContext app, String name) {
        return app.routing().table().named(name) == null ? null : new AppDispatcher(app, new Destination.ByName(name));
    }
}
