package dev.wabi.dispatcher.dispatch;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.RoutingTable;
import javax.servlet.http.HttpServletRequest;

/** A request that shows the paths, parameters and attributes of whichever dispatch it points to. */
public interface Dispatchable extends HttpServletRequest {
    /** Where the request is being served. */
    AppContext context();

    RoutingTable table();

    Dispatch dispatch();

    void pointTo(Dispatch dispatch);
}
