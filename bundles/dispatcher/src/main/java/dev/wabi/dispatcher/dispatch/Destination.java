package dev.wabi.dispatcher.dispatch;

import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.request.PathElements;
import dev.wabi.dispatcher.syntax.EncodedSlash;
import dev.wabi.dispatcher.syntax.RequestPath;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;

/** Where a RequestDispatcher leads. It is looked up at each use, in the table of the request at hand. */
sealed interface Destination {
    Target find(AppContext context, RoutingTable table) throws ServletException;

    /** The paths are null if the request keeps its own. So is the path for a servlet that was found by name. */
    record Target(
            ManagedServlet servlet,
            @Nullable String path,
            @Nullable PathElements paths) {}

    /** @param uri the path as the app spelt it, without dot segments */
    record ByPath(String uri, String path, @Nullable String query) implements Destination {
        /** Null if the path is malformed or leaves the app. */
        static @Nullable ByPath parse(String target, EncodedSlash encodedSlash) {
            int mark = target.indexOf('?');
            String uri = RequestPath.normalize((mark < 0 ? target : target.substring(0, mark)).replace('\\', '/'));
            try {
                return uri == null
                        ? null
                        : new ByPath(
                                uri,
                                RequestPath.parseWithEncodedSlashes(uri).as(encodedSlash),
                                mark < 0 ? null : target.substring(mark + 1));
            } catch (IllegalArgumentException malformed) {
                return null;
            }
        }

        @Override
        public Target find(AppContext context, RoutingTable table) {
            Match<ManagedServlet> match = table.resolve(path);
            String contextPath = context.getContextPath();
            return new Target(
                    match.servlet(), match.path(), PathElements.of(contextPath + uri, contextPath, match, query));
        }
    }

    /** An error page of the whiteboard. The request keeps its paths, by which the filters are chosen. */
    record ToServlet(ManagedServlet servlet, String path) implements Destination {
        @Override
        public Target find(AppContext context, RoutingTable table) {
            return new Target(servlet, path, null);
        }
    }

    record ByName(String name) implements Destination {
        @Override
        public Target find(AppContext context, RoutingTable table) throws ServletException {
            ManagedServlet servlet = table.named(name);
            if (servlet == null) {
                throw new ServletException("Servlet " + name + " is no longer part of the app");
            }
            return new Target(servlet, null, null);
        }
    }
}
