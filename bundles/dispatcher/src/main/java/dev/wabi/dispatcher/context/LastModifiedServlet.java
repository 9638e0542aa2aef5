package dev.wabi.dispatcher.context;

import dev.wabi.dispatcher.syntax.HttpDates;
import java.io.IOException;
import javax.servlet.Servlet;
import javax.servlet.ServletConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;

/**
 * Wraps a servlet that overrides getLastModified. For such a one the API's HttpServlet reads If-Modified-Since and
 * fails on a malformed date, which RFC 9110, 13.1.3 says to ignore. So the first reading finds no date.
 */
public final class LastModifiedServlet implements Servlet {
    private static final String HEADER = "If-Modified-Since";

    private final Servlet servlet;

    private LastModifiedServlet(Servlet servlet) {
        this.servlet = servlet;
    }

    /** @param type the app's class, which may lie behind wrappers */
    public static Servlet wrapIfNeeded(Servlet servlet, Class<?> type) {
        return HttpServlet.class.isAssignableFrom(type) && overrides(type) ? new LastModifiedServlet(servlet) : servlet;
    }

    private static boolean overrides(Class<?> type) {
        for (Class<?> each = type; each != null && each != HttpServlet.class; each = each.getSuperclass()) {
            try {
                return each.getDeclaredMethod("getLastModified", HttpServletRequest.class)
                                .getReturnType()
                        == long.class;
            } catch (NoSuchMethodException | LinkageError notHere) {
                // The latter comes of an unused method that names a missing class.
            }
        }
        return false;
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        servlet.service(
                request instanceof HttpServletRequest http && hasMalformedDate(http) ? new Lenient(http) : request,
                response);
    }

    private static boolean hasMalformedDate(HttpServletRequest request) {
        String date = request.getHeader(HEADER);
        return date != null && HttpDates.parse(date).isEmpty();
    }

    @Override
    public void init(ServletConfig config) throws ServletException {
        servlet.init(config);
    }

    @Override
    public ServletConfig getServletConfig() {
        return servlet.getServletConfig();
    }

    @Override
    public String getServletInfo() {
        return servlet.getServletInfo();
    }

    @Override
    public void destroy() {
        servlet.destroy();
    }

    private static final class Lenient extends HttpServletRequestWrapper {
        private boolean read;

        Lenient(HttpServletRequest request) {
            super(request);
        }

        @Override
        public long getDateHeader(String name) {
            if (read || !HEADER.equals(name)) {
                return super.getDateHeader(name);
            }
            read = true;
            return -1;
        }
    }
}
