package dev.wabi.dispatcher.context;

import dev.wabi.api.app.ServletGuard;
import dev.wabi.dispatcher.mapping.ErrorPages;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the Http Whiteboard adds to a table besides servlets and filters. Such a table is replaced while its app runs.
 *
 * @param errorPages whose locations are keys of {@code errorServlets}
 * @param unmapped the servlet of the paths that no pattern matches; null in a context of the Http Service
 */
public record WhiteboardParts(
        @Nullable ServletGuard preprocessors,
        ErrorPages errorPages,
        Map<String, ManagedServlet> errorServlets,
        @Nullable ManagedServlet unmapped) {}
