package dev.wabi.api.whiteboard;

import dev.wabi.api.app.RunningApp;
import dev.wabi.api.app.ServletGuard;
import java.util.EventListener;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/**
 * What runs in one context at one moment. All its parts have been initialised.
 *
 * @param joinsAliases whether its filters, error pages and listener also apply to the Http Service (140.10)
 * @param servlets of two with one name, the first is the one that the name reaches
 * @param filters in the order in which they run
 * @param preprocessors comes before all else in a client's request
 * @param contributors for each helper, preprocessor, filter and listener, its bundle, on which every path here depends
 */
public record WhiteboardContext(
        RunningApp app,
        boolean joinsAliases,
        List<WhiteboardServlet> servlets,
        List<WhiteboardFilter> filters,
        @Nullable ServletGuard preprocessors,
        EventListener listener,
        List<Bundle> contributors) {
    public WhiteboardContext {
        servlets = List.copyOf(servlets);
        filters = List.copyOf(filters);
        contributors = List.copyOf(contributors);
    }
}
