package dev.wabi.dispatcher.dispatch;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.request.AppScope;
import dev.wabi.dispatcher.request.Request;
import org.jspecify.annotations.Nullable;

/** The way from one app into another. */
public interface OtherApps {
    /** The app that serves a path of the server, if it is running. */
    @Nullable
    AppContext find(AppContext caller, String path);

    /**
     * Lets a request into whichever version of an app should have it now, until the request ends.
     *
     * @return null if no version of that app serves a context path
     */
    @Nullable
    AppScope enter(AppContext target, Request request);
}
