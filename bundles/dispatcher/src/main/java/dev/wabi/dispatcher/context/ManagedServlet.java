package dev.wabi.dispatcher.context;

import dev.wabi.api.app.ServletGuard;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.dispatcher.mapping.Throwables;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.UnavailableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The life cycle of one servlet (SRV.2.3). */
public final class ManagedServlet {
    private static final Logger LOG = LoggerFactory.getLogger(ManagedServlet.class);

    private final ServletDefinition definition;
    private final String origin;
    private final ServletContext context;
    private final ServletFactory factory;
    private final boolean pluginFolder;
    private final @Nullable ServletGuard guard;

    /** Only this servlet's first requests wait here, for its one init. Stopping the app never does. */
    private final ReentrantLock initializing = new ReentrantLock();

    private final AtomicReference<@Nullable Servlet> instance = new AtomicReference<>();
    private final AtomicInteger calls = new AtomicInteger();
    private volatile @Nullable Unavailability unavailability;
    private volatile @Nullable String initFailure;

    public ManagedServlet(ServletDefinition definition, String origin, ServletContext context, ServletFactory factory) {
        this(definition, origin, context, factory, false);
    }

    public ManagedServlet(
            ServletDefinition definition,
            String origin,
            ServletContext context,
            ServletFactory factory,
            boolean pluginFolder) {
        this(definition, origin, context, factory, pluginFolder, null);
    }

    public ManagedServlet(
            ServletDefinition definition,
            String origin,
            ServletContext context,
            ServletFactory factory,
            boolean pluginFolder,
            @Nullable ServletGuard guard) {
        this.guard = guard;
        this.pluginFolder = pluginFolder;
        this.definition = definition;
        this.origin = origin;
        this.context = context;
        this.factory = factory;
    }

    /** The same servlet, with an instance and a life of its own. */
    public ManagedServlet another() {
        return new ManagedServlet(definition, origin, context, factory);
    }

    /** Whether it has nothing to say unless there is a file at the request's path, so that it has welcome files. */
    public boolean servesFiles() {
        return pluginFolder || name().equals(RoutingTable.JSP_SERVLET);
    }

    boolean isPluginFolder() {
        return pluginFolder;
    }

    public ServletDefinition definition() {
        return definition;
    }

    /** The context that it sees, which on the whiteboard is a view of its app's. */
    public ServletContext context() {
        return context;
    }

    public @Nullable ServletGuard guard() {
        return guard;
    }

    public String name() {
        return definition.name();
    }

    public String origin() {
        return origin;
    }

    /** Null while the servlet is in service. */
    public @Nullable UnavailableException unavailability() {
        Unavailability current = unavailability;
        return current == null || current.isOver() ? null : current.notice();
    }

    /** Why the last attempt to load it failed; null if it has loaded, or has not been tried. */
    public @Nullable String loadFailure() {
        return initFailure;
    }

    /** Returns the servlet, initialised. After an init that failed, the next call tries a new instance. */
    public Servlet load() throws ServletException {
        requireInService();
        Servlet servlet = instance.get();
        if (servlet != null) {
            return servlet;
        }
        if (initializing.isHeldByCurrentThread()) {
            throw new ServletException("Servlet " + name() + " is reached from its own init");
        }
        initializing.lock();
        try {
            requireInService();
            servlet = instance.get();
            return servlet != null ? servlet : initialize();
        } finally {
            initializing.unlock();
        }
    }

    void service(ServletRequest request, ServletResponse response) throws ServletException, IOException {
        calls.incrementAndGet();
        try {
            load().service(request, response);
        } catch (UnavailableException unavailable) {
            throw takeOutOfService(unavailable);
        } finally {
            Unavailability current = calls.decrementAndGet() == 0 ? unavailability : null;
            if (current != null && current.permanent()) {
                destroyInstance();
            }
        }
    }

    public void destroy() {
        unavailability = new Unavailability("The app has stopped", false, System.nanoTime() + Long.MAX_VALUE / 2);
        destroyInstance();
    }

    public AppPart describe(List<String> mappings) {
        Unavailability current = unavailability;
        String state =
                instance.get() != null ? "running" : initFailure != null ? "failed: " + initFailure : "not loaded yet";
        if (current != null && !current.isOver()) {
            state = (current.permanent() ? "unavailable: " : "unavailable for now: ") + current.reason();
        }
        String code = definition.className() != null ? definition.className() : String.valueOf(definition.jspFile());
        return new AppPart(name(), code, mappings, origin, definition.enabled() ? state : "disabled");
    }

    private Servlet initialize() throws ServletException {
        Servlet servlet;
        try {
            servlet = factory.create();
            servlet.init(new InitConfig(name(), definition.initParams(), context));
        } catch (UnavailableException unavailable) {
            initFailure = Throwables.describe(unavailable);
            throw takeOutOfService(unavailable);
        } catch (ServletException | RuntimeException | Error failure) {
            initFailure = Throwables.describe(failure);
            throw failure;
        }
        instance.set(servlet);
        initFailure = null;
        Unavailability meanwhile = unavailability;
        if (meanwhile != null && !meanwhile.isOver()) {
            destroyInstance();
            throw meanwhile.notice();
        }
        return servlet;
    }

    private void requireInService() throws UnavailableException {
        UnavailableException unavailable = unavailability();
        if (unavailable != null) {
            throw unavailable;
        }
    }

    private UnavailableException takeOutOfService(UnavailableException said) {
        if (said instanceof Unavailability.Notice) {
            return said;
        }
        Unavailability begun = Unavailability.from(said);
        Unavailability current = unavailability;
        if (current == null || current.isOver() || begun.permanent()) {
            unavailability = begun;
        }
        context.log("Servlet " + name() + " is unavailable" + (begun.permanent() ? "" : " for now") + ": "
                + begun.reason());
        return begun.notice();
    }

    private void destroyInstance() {
        Servlet servlet = instance.getAndSet(null);
        try {
            if (servlet != null) {
                servlet.destroy();
            }
        } catch (Throwable failure) {
            LOG.error("Servlet {} ({}) threw in destroy", name(), origin, failure);
        }
    }
}
