package dev.wabi.dispatcher.context;

import javax.servlet.RequestDispatcher;
import org.jspecify.annotations.Nullable;

/** Makes the RequestDispatchers that a context hands out, and finds the contexts of other apps. */
public interface Dispatchers {
    /** Null if the path is malformed or leaves the app. */
    @Nullable
    RequestDispatcher toPath(AppContext app, String pathAndQuery);

    /** Null if the app has no such servlet. */
    @Nullable
    RequestDispatcher toServlet(AppContext app, String name);

    /** The app that serves a path of the server, if it is running. */
    @Nullable
    AppContext contextAt(AppContext caller, String path);
}
