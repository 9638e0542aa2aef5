package dev.wabi.dispatcher.route;

import dev.wabi.api.app.AliasedServlet;
import dev.wabi.dispatcher.app.WebApp;
import dev.wabi.dispatcher.context.RoutingTable;
import java.util.List;

/** What holds for one context path or alias. It is replaced whole. */
sealed interface Route {
    /** Where this route's requests wait. */
    WaitQueue queue();

    /** @param older the versions before this one that have not stopped, and may have sessions in use */
    record Serving(WebApp app, List<WebApp> older, WaitQueue queue) implements Route {}

    /**
     * @param stem the alias without a trailing slash
     * @param id negative, so that the whiteboard's DTOs tell it from a service
     */
    record Alias(WebApp app, String stem, AliasedServlet servlet, long id, WaitQueue queue) implements Route {}

    /** @param stem the context path and as much of the matching pattern as is a path */
    record Whiteboard(WhiteboardTables context, RoutingTable table, String stem) implements Route {
        @Override
        public WaitQueue queue() {
            return context.queue();
        }
    }

    record Held(WaitQueue queue) implements Route {}

    record Refused(WaitQueue queue) implements Route {}
}
