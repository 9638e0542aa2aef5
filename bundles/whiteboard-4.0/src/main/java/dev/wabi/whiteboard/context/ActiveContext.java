package dev.wabi.whiteboard.context;

import static org.osgi.service.http.runtime.dto.DTOConstants.FAILURE_REASON_SERVLET_CONTEXT_FAILURE;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_SERVICE_CONTEXT_PROPERTY;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_CONTEXT_NAME;
import static org.osgi.service.http.whiteboard.HttpWhiteboardConstants.HTTP_WHITEBOARD_CONTEXT_PATH;

import dev.wabi.api.app.RunningApp;
import dev.wabi.api.session.SessionFate;
import dev.wabi.api.whiteboard.WhiteboardContext;
import dev.wabi.whiteboard.service.Rejection;
import dev.wabi.whiteboard.service.Role;
import dev.wabi.whiteboard.service.WhiteboardService;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.Map;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.http.context.ServletContextHelper;

/** The context of a helper that is in use, or the one that stands for all those of the Http Service (140.10). */
public final class ActiveContext {
    public static final long HTTP_SERVICE_ID = -1;
    private static final String HTTP_SERVICE_NAME = "org.osgi.service.http";

    private final ContextApps apps;
    private final Role.OfContext role;
    private final Bundle bundle;
    private final ServletContextHelper helper;
    private final @Nullable WhiteboardService service;
    private final Dictionary<String, ?> properties;
    private final ListenerRelay listeners = new ListenerRelay();
    private final Registrations registrations = new Registrations();
    private final Map<Bundle, BundleView> views = new HashMap<>();
    private final Object lifeCycle = new Object();
    private volatile @Nullable RunningApp app;
    private boolean closed;

    /** @param helper the service's object for the whiteboard's own bundle */
    public ActiveContext(ContextApps apps, WhiteboardService service, ServletContextHelper helper) {
        this(
                apps,
                (Role.OfContext) service.role(),
                service.bundle(),
                helper,
                service,
                service.reference().getProperties());
    }

    private ActiveContext(
            ContextApps apps,
            Role.OfContext role,
            Bundle bundle,
            ServletContextHelper helper,
            @Nullable WhiteboardService service,
            Dictionary<String, ?> properties) {
        this.apps = apps;
        this.role = role;
        this.bundle = bundle;
        this.helper = helper;
        this.service = service;
        this.properties = properties;
    }

    public static ActiveContext ofHttpService(ContextApps apps, Bundle whiteboard) {
        return new ActiveContext(
                apps,
                new Role.OfContext(HTTP_SERVICE_NAME, "", "", Map.of()),
                whiteboard,
                new DefaultHelper(whiteboard),
                null,
                FrameworkUtil.asDictionary(Map.of(
                        HTTP_WHITEBOARD_CONTEXT_NAME, HTTP_SERVICE_NAME,
                        HTTP_WHITEBOARD_CONTEXT_PATH, "/",
                        HTTP_SERVICE_CONTEXT_PROPERTY, HTTP_SERVICE_NAME)));
    }

    public long id() {
        return service == null ? HTTP_SERVICE_ID : service.id();
    }

    public Role.OfContext role() {
        return role;
    }

    /** The helper's service; null for the Http Service. */
    public @Nullable WhiteboardService service() {
        return service;
    }

    public ListenerRelay listeners() {
        return listeners;
    }

    /** Has the ServletContext's registrations show what is published. */
    public void show(WhiteboardContext content) {
        registrations.show(content);
    }

    public boolean isSelectedBy(WhiteboardService user) {
        return user.selects(properties);
    }

    /** Null until a service has joined: a context without any costs nothing. */
    public @Nullable RunningApp runningApp() {
        return app;
    }

    /** Starts the app if need be. */
    public RunningApp app() throws Rejection {
        synchronized (lifeCycle) {
            if (closed) {
                throw new Rejection(
                        FAILURE_REASON_SERVLET_CONTEXT_FAILURE, "the context " + role.name() + " has stopped");
            }
            RunningApp running = app != null ? app : apps.start(role, bundle, helper);
            app = running;
            return running;
        }
    }

    /** The context as a bundle sees it, with the helper that this bundle gets. Each call needs one of {@link #leave}. */
    public BundleView enter(Bundle user) throws Rejection {
        ServletContext shared = app().servletContext();
        ServletContextHelper own = service == null ? new DefaultHelper(user) : helperFor(user, service);
        synchronized (views) {
            BundleView view = views.computeIfAbsent(user, first -> new BundleView(shared, registrations, own, user));
            view.addUsers(1);
            return view;
        }
    }

    public void leave(Bundle user) {
        synchronized (views) {
            views.computeIfPresent(user, (same, view) -> view.addUsers(-1) == 0 ? null : view);
        }
        BundleContext context = user.getBundleContext();
        try {
            if (service != null && context != null) {
                context.ungetService(service.reference());
            }
        } catch (IllegalStateException stopped) {
            // The framework has released the bundle's services.
        }
    }

    /** Ends the sessions, of which the listeners still hear. */
    public void close() {
        RunningApp running;
        synchronized (lifeCycle) {
            closed = true;
            running = app;
        }
        if (running != null) {
            running.stop(SessionFate.END);
        }
    }

    /** Whether the bundle of a service can find the helper, which a service hook may hide from it (140.2). */
    public boolean isVisibleTo(Bundle user) {
        BundleContext context = user.getBundleContext();
        try {
            return service == null
                    || (context != null
                            && context.getAllServiceReferences(
                                            ServletContextHelper.class.getName(),
                                            "(" + Constants.SERVICE_ID + "=" + id() + ")")
                                    != null);
        } catch (InvalidSyntaxException | IllegalStateException stopped) {
            return false;
        }
    }

    private ServletContextHelper helperFor(Bundle user, WhiteboardService helperService) throws Rejection {
        BundleContext context = user.getBundleContext();
        if (context != null && context.getService(helperService.reference()) instanceof ServletContextHelper own) {
            return own;
        }
        throw new Rejection(
                FAILURE_REASON_SERVLET_CONTEXT_FAILURE,
                "its bundle cannot get the helper of the context " + role.name());
    }
}
