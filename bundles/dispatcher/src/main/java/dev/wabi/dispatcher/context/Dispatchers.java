package dev.wabi.dispatcher.context;

import javax.servlet.RequestDispatcher;
import org.jspecify.annotations.Nullable;

/** Makes the RequestDispatchers that a context hands out. */
public interface Dispatchers {
    /** Null if the path is malformed or leaves the app. */
    @Nullable
    RequestDispatcher toPath(AppContext app, String pathAndQuery);

    /** Null if the app has no such servlet. */
    @Nullable
    RequestDispatcher toServlet(AppContext app, String name);
}
