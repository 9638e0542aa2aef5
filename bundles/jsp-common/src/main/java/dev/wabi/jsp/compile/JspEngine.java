package dev.wabi.jsp.compile;

import java.io.IOException;
import java.util.Optional;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;

/** One line of Jasper: it writes the Java source of pages, and holds the classes that they run on. */
public interface JspEngine extends AutoCloseable {
    /** Changes whenever the same page would come out as another class. It is part of each stamp. */
    String version();

    /** Makes an app's options hold wherever its class loader is the context class loader, or a parent of that. */
    void attach(ClassLoader app, ServletContext context, JspOptions options);

    /** Lets go of all that would keep the app in memory. */
    void detach(ClassLoader app, JspOptions options);

    /**
     * Brings a page and its tag files up to date through {@link Translation#classes}, and keeps nothing of the call.
     *
     * @return the name of the page's class
     * @throws ServletException with the file and line, if the page is at fault
     */
    String translate(String path, Translation translation) throws ServletException, IOException;

    /** The way out, if a failed translation's message shows that the page needs a higher level of the API. */
    default Optional<String> advice(String message) {
        return Optional.empty();
    }

    @Override
    void close();
}
