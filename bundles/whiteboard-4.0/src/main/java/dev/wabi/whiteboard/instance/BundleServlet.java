package dev.wabi.whiteboard.instance;

import dev.wabi.whiteboard.context.ThreadLoader;
import java.io.IOException;
import javax.servlet.GenericServlet;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;

/** A servlet as the dispatcher calls it. Its init and destroy are the whiteboard's to call. */
@SuppressWarnings("serial") // Every GenericServlet is Serializable; this one is never serialised.
final class BundleServlet extends GenericServlet {
    private final Servlet servlet;
    private final ClassLoader loader;

    BundleServlet(Servlet servlet, ClassLoader loader) {
        this.servlet = servlet;
        this.loader = loader;
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        ClassLoader outer = ThreadLoader.swap(loader);
        try {
            servlet.service(request, response);
        } finally {
            ThreadLoader.swap(outer);
        }
    }
}
