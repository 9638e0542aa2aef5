package dev.wabi.whiteboard.instance;

import static java.util.Objects.requireNonNullElse;
import static org.osgi.service.http.runtime.dto.DTOConstants.FAILURE_REASON_EXCEPTION_ON_INIT;
import static org.osgi.service.http.runtime.dto.DTOConstants.FAILURE_REASON_NO_SERVLET_CONTEXT_MATCHING;
import static org.osgi.service.http.runtime.dto.DTOConstants.FAILURE_REASON_SERVICE_NOT_GETTABLE;

import dev.wabi.api.descriptor.FilterMapping;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.whiteboard.WhiteboardFilter;
import dev.wabi.api.whiteboard.WhiteboardServlet;
import dev.wabi.whiteboard.context.ActiveContext;
import dev.wabi.whiteboard.context.BundleView;
import dev.wabi.whiteboard.context.ContextApps;
import dev.wabi.whiteboard.context.ThreadLoader;
import dev.wabi.whiteboard.service.Rejection;
import dev.wabi.whiteboard.service.Role;
import dev.wabi.whiteboard.service.WhiteboardService;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EventListener;
import java.util.List;
import java.util.Map;
import javax.servlet.Filter;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceObjects;
import org.osgi.service.http.context.ServletContextHelper;
import org.osgi.service.http.whiteboard.Preprocessor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Obtains a service and initialises it (140.8). Each step leaves its undoing behind. */
public final class InstanceStart {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.whiteboard");

    private final BundleContext whiteboard;
    private final ContextApps apps;
    private final WhiteboardService service;
    private final ActiveContext context;
    private final ClassLoader loader;
    private final Deque<Runnable> undo = new ArrayDeque<>();

    /** @param context that of the Http Service for a service that selects none */
    public InstanceStart(BundleContext whiteboard, ContextApps apps, WhiteboardService service, ActiveContext context) {
        this.whiteboard = whiteboard;
        this.apps = apps;
        this.service = service;
        this.context = context;
        loader = BundleView.loaderOf(service.bundle());
    }

    /** @throws Rejection after undoing every step that was done */
    public ServiceInstance run() throws Rejection {
        ClassLoader left = ThreadLoader.swap(loader);
        try {
            return switch (service.kind()) {
                case CONTEXT -> startContext();
                case PREPROCESSOR -> startPreprocessor();
                case LISTENER -> startListener(enterContext());
                case FILTER -> startFilter((Role.OfFilter) service.role(), enterContext());
                case SERVLET -> startServlet((Role.OfServlet) service.role(), enterContext());
                case RESOURCE -> startResource((Role.OfResource) service.role(), enterContext());
            };
        } catch (Throwable failure) {
            release();
            throw failure instanceof Rejection rejection
                    ? rejection
                    : new Rejection(FAILURE_REASON_EXCEPTION_ON_INIT, "it threw as it was initialised", failure);
        } finally {
            ThreadLoader.swap(left);
        }
    }

    private ServiceInstance startContext() throws Rejection {
        return new ServiceInstance.OfContext(
                new ActiveContext(apps, service, obtain(ServletContextHelper.class)), this::release);
    }

    private ServiceInstance startPreprocessor() throws Rejection, ServletException {
        Filter filter = obtain(Preprocessor.class);
        init(filter, filter.getClass().getName(), context.app().servletContext());
        return new ServiceInstance.OfPreprocessor(new BundleFilter(filter, loader), this::release);
    }

    private ServiceInstance startListener(BundleView view) throws Rejection {
        List<Class<? extends EventListener>> types = ((Role.OfListener) service.role()).types();
        EventListener listener = obtain(types.get(0));
        context.listeners().add(service, listener, view);
        undo.push(() -> context.listeners().remove(service));
        if (types.contains(ServletContextListener.class)) {
            ServletContextEvent event = new ServletContextEvent(view.servletContext());
            ((ServletContextListener) listener).contextInitialized(event);
            undo.push(() -> ((ServletContextListener) listener).contextDestroyed(event));
        }
        return new ServiceInstance.OfListener(this::release);
    }

    private ServiceInstance startFilter(Role.OfFilter role, BundleView view) throws Rejection, ServletException {
        Filter filter = obtain(Filter.class);
        String className = filter.getClass().getName();
        String name = requireNonNullElse(role.name(), className);
        init(filter, name, view.servletContext());
        // As on Felix HTTP, the default pattern selects every path. A filter that did less might leave some open.
        List<String> patterns = role.patterns().stream()
                .map(pattern -> pattern.equals("/") ? "/*" : pattern)
                .toList();
        FilterMapping mapping = new FilterMapping(name, patterns, role.servletNames(), role.dispatchers(), 0);
        return new ServiceInstance.OfFilter(
                new WhiteboardFilter(
                        service.id(),
                        className,
                        service.origin(),
                        role.initParams(),
                        role.asyncSupported(),
                        new BundleFilter(filter, loader),
                        mapping,
                        role.regexes()),
                this::release);
    }

    private ServiceInstance startServlet(Role.OfServlet role, BundleView view) throws Rejection, ServletException {
        Servlet servlet = obtain(Servlet.class);
        String className = servlet.getClass().getName();
        String name = requireNonNullElse(role.name(), className);
        return startHandler(servlet, definition(name, className, role.asyncSupported(), role.multipart()), view);
    }

    /** The service's object is never asked for (140.6). */
    private ServiceInstance startResource(Role.OfResource role, BundleView view) throws ServletException {
        return startHandler(
                apps.engine().resourceServlet(role.prefix(), view.helper()::getResource),
                definition(service.label(), "files in " + role.prefix(), false, null),
                view);
    }

    private ServiceInstance startHandler(Servlet servlet, ServletDefinition definition, BundleView view)
            throws ServletException {
        servlet.init(new ServiceConfig(definition.name(), definition.initParams(), view.servletContext()));
        undo.push(servlet::destroy);
        HandlerRequests requests = new HandlerRequests();
        WhiteboardServlet unmapped = new WhiteboardServlet(
                service.id(),
                service.bundle(),
                definition,
                new BundleServlet(servlet, loader),
                view.servletContext(),
                new HandlerGuard(view.helper(), requests),
                List.of(),
                List.of());
        return new ServiceInstance.OfHandler(unmapped, servlet.getServletInfo(), requests, this::release);
    }

    private ServletDefinition definition(
            String name, String className, boolean asyncSupported, ServletDefinition.@Nullable Multipart multipart) {
        return new ServletDefinition(
                name,
                className,
                null,
                service.role().initParams(),
                0,
                null,
                Map.of(),
                0,
                service.origin(),
                asyncSupported,
                true,
                multipart);
    }

    private void init(Filter filter, String name, ServletContext servletContext) throws ServletException {
        filter.init(new ServiceConfig(name, service.role().initParams(), servletContext));
        undo.push(filter::destroy);
    }

    private BundleView enterContext() throws Rejection {
        if (!context.isVisibleTo(service.bundle())) {
            throw new Rejection(
                    FAILURE_REASON_NO_SERVLET_CONTEXT_MATCHING,
                    "its bundle cannot see the context " + context.role().name());
        }
        BundleView view = context.enter(service.bundle());
        undo.push(() -> context.leave(service.bundle()));
        return view;
    }

    /** A service of prototype scope gives a new object each time. */
    private <T> T obtain(Class<T> type) throws Rejection {
        Object object = obtain(whiteboard.getServiceObjects(service.reference()));
        if (type.isInstance(object)) {
            return type.cast(object);
        }
        throw new Rejection(
                FAILURE_REASON_SERVICE_NOT_GETTABLE,
                object == null
                        ? "its service gives no object; if it is a component, that has failed to activate"
                        : "its bundle is wired to another " + type.getPackageName() + " than Wabi is");
    }

    private <S> @Nullable S obtain(@Nullable ServiceObjects<S> objects) {
        S object = objects == null ? null : objects.getService();
        if (objects != null && object != null) {
            undo.push(() -> giveBack(objects, object));
        }
        return object;
    }

    private static <S> void giveBack(ServiceObjects<S> objects, S object) {
        try {
            objects.ungetService(object);
        } catch (IllegalStateException | IllegalArgumentException unregistered) {
            // The framework has taken it back.
        }
    }

    private void release() {
        ClassLoader left = ThreadLoader.swap(loader);
        for (Runnable step = undo.poll(); step != null; step = undo.poll()) {
            try {
                step.run();
            } catch (Throwable failure) {
                LOG.error("The {} threw as it was stopped", service, failure);
            }
        }
        ThreadLoader.swap(left);
    }
}
