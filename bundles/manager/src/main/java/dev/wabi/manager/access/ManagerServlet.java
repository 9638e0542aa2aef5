package dev.wabi.manager.access;

import dev.wabi.manager.apps.Refusal;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletResponse;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;

/** What the manager's two servlets have in common. */
public abstract class ManagerServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    protected BundleContext bundleContext() {
        return (BundleContext) getServletContext().getAttribute("osgi-bundlecontext");
    }

    /** Looks the service up for each request, since Wabi's bundles can restart. */
    protected <S> S find(Class<S> type) throws Refusal {
        BundleContext context = bundleContext();
        ServiceReference<S> reference = context.getServiceReference(type);
        S service = reference == null ? null : context.getService(reference);
        if (service == null) {
            throw new Refusal(HttpServletResponse.SC_SERVICE_UNAVAILABLE, "A part of Wabi is restarting; try again");
        }
        context.ungetService(reference);
        return service;
    }
}
