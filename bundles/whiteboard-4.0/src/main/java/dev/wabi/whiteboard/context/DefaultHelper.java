package dev.wabi.whiteboard.context;

import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_CONTEXT_NAME;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_CONTEXT_PATH;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_DEFAULT_CONTEXT_NAME;

import java.util.Map;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.http.context.ServletContextHelper;

/** The helper that gives the entries of a bundle to everybody, and its service, which any other outranks (140.2). */
public final class DefaultHelper extends ServletContextHelper {
    DefaultHelper(Bundle bundle) {
        super(bundle);
    }

    public static ServiceRegistration<ServletContextHelper> register(BundleContext context) {
        return context.registerService(
                ServletContextHelper.class,
                new PerBundle(),
                FrameworkUtil.asDictionary(Map.of(
                        HTTP_WHITEBOARD_CONTEXT_NAME,
                        HTTP_WHITEBOARD_DEFAULT_CONTEXT_NAME,
                        HTTP_WHITEBOARD_CONTEXT_PATH,
                        "/",
                        Constants.SERVICE_RANKING,
                        Integer.MIN_VALUE)));
    }

    private static final class PerBundle implements ServiceFactory<ServletContextHelper> {
        @Override
        public ServletContextHelper getService(Bundle bundle, ServiceRegistration<ServletContextHelper> registration) {
            return new DefaultHelper(bundle);
        }

        @Override
        public void ungetService(
                Bundle bundle, ServiceRegistration<ServletContextHelper> registration, ServletContextHelper helper) {
            // It holds nothing.
        }
    }
}
