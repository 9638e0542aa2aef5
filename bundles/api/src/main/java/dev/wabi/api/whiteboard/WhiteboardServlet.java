package dev.wabi.api.whiteboard;

import dev.wabi.api.app.ServletGuard;
import dev.wabi.api.descriptor.ServletDefinition;
import java.util.List;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import org.osgi.framework.Bundle;

/**
 * A servlet or a resource of the whiteboard.
 *
 * @param context what its requests give as their ServletContext
 * @param errors the statuses and the names of the exceptions for which it is the page
 */
public record WhiteboardServlet(
        long id,
        Bundle bundle,
        ServletDefinition definition,
        Servlet servlet,
        ServletContext context,
        ServletGuard guard,
        List<String> patterns,
        List<String> errors) {
    public WhiteboardServlet {
        patterns = List.copyOf(patterns);
        errors = List.copyOf(errors);
    }

    public WhiteboardServlet mappedTo(List<String> otherPatterns, List<String> otherErrors) {
        return new WhiteboardServlet(id, bundle, definition, servlet, context, guard, otherPatterns, otherErrors);
    }
}
