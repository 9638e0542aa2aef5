package dev.wabi.sessions.core;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.event.AttributeChange;
import dev.wabi.api.session.SessionHost;
import dev.wabi.api.session.WebSession;
import java.io.Serializable;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import javax.servlet.ServletContext;
import javax.servlet.http.HttpSessionActivationListener;
import javax.servlet.http.HttpSessionBindingEvent;
import javax.servlet.http.HttpSessionBindingListener;
import javax.servlet.http.HttpSessionEvent;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The rules of HttpSession: validity, and who hears of what in which order. A subclass says where the state lies.
 * Apps synchronize on their sessions, so neither this class nor a subclass may.
 */
@SuppressWarnings("InlineMeSuggester") // The deprecated methods are those of the Servlet API.
public abstract class AbstractSession implements WebSession {
    private static final Logger LOG = LoggerFactory.getLogger(AbstractSession.class);

    protected final SessionHost app;
    private volatile boolean valid = true;

    protected AbstractSession(SessionHost app) {
        this.app = app;
    }

    protected abstract @Nullable Object read(String name);

    /** A copy of the attributes' names. */
    protected abstract List<String> names();

    /** Returns the value that was there. */
    protected abstract @Nullable Object put(String name, Object value);

    /** Returns the value that was there. */
    protected abstract @Nullable Object remove(String name);

    /** Puts the session out of reach of later requests. Only one caller ever gets true, and tells the listeners. */
    protected abstract boolean claimEnd();

    /** SRV.7.7.2. */
    protected void checkDistributable(String name, Object value) {
        if (!(value instanceof Serializable)) {
            throw new IllegalArgumentException("The app is distributable, but session attribute " + name + " is a "
                    + value.getClass().getName() + ", which is not Serializable");
        }
    }

    @Override
    public final boolean isValid() {
        return valid;
    }

    @Override
    public final ServletContext getServletContext() {
        return app.servletContext();
    }

    @Override
    public final @Nullable Object getAttribute(@Nullable String name) {
        checkValid();
        return name == null ? null : read(name);
    }

    @Override
    public final Enumeration<String> getAttributeNames() {
        checkValid();
        return Collections.enumeration(names());
    }

    @Override
    public final void setAttribute(@Nullable String name, @Nullable Object value) {
        if (name == null) {
            throw new IllegalArgumentException("A session attribute needs a name");
        }
        if (value == null) {
            removeAttribute(name);
            return;
        }
        checkValid();
        if (app.distributable()) {
            checkDistributable(name, value);
        }
        // SRV.7.4: valueBound comes before the value can be read, and valueUnbound when it no longer can.
        if (value instanceof HttpSessionBindingListener listener && value != read(name)) {
            listener.valueBound(new HttpSessionBindingEvent(this, name, value));
        }
        Object old = put(name, value);
        if (old == null) {
            app.listeners().sessionAttribute(AttributeChange.ADDED, this, name, value);
            return;
        }
        if (old != value && old instanceof HttpSessionBindingListener listener) {
            listener.valueUnbound(new HttpSessionBindingEvent(this, name, old));
        }
        app.listeners().sessionAttribute(AttributeChange.REPLACED, this, name, old);
    }

    @Override
    public final void removeAttribute(@Nullable String name) {
        checkValid();
        if (name != null) {
            unbind(name);
        }
    }

    @Override
    public final void invalidate() {
        checkValid();
        if (claimEnd()) {
            destroy();
        }
    }

    /** Tells of the end while the session is still usable (SRV.15.1.14), then unbinds its attributes. */
    public final void destroy() {
        try {
            app.listeners().sessionDestroyed(this);
        } finally {
            valid = false;
            names().forEach(this::drop);
        }
    }

    /** Removes an attribute on the container's own account, so a listener's failure has no caller to go to. */
    protected final void drop(String name) {
        guarded("the removal of a session attribute", () -> unbind(name));
    }

    /** Makes this object invalid without an event: the session lives on, or has ended, somewhere else. */
    protected final void abandon() {
        valid = false;
    }

    public final void willPassivate(Object value) {
        if (value instanceof HttpSessionActivationListener listener) {
            guarded("sessionWillPassivate", () -> listener.sessionWillPassivate(new HttpSessionEvent(this)));
        }
    }

    public final void didActivate(Object value) {
        if (value instanceof HttpSessionActivationListener listener) {
            guarded("sessionDidActivate", () -> listener.sessionDidActivate(new HttpSessionEvent(this)));
        }
    }

    protected final void checkValid() {
        if (!valid) {
            throw new IllegalStateException("The session has been invalidated");
        }
    }

    private void unbind(String name) {
        Object old = remove(name);
        if (old instanceof HttpSessionBindingListener listener) {
            listener.valueUnbound(new HttpSessionBindingEvent(this, name, old));
        }
        if (old != null) {
            app.listeners().sessionAttribute(AttributeChange.REMOVED, this, name, old);
        }
    }

    private void guarded(String event, Runnable call) {
        try {
            call.run();
        } catch (Throwable failure) {
            LOG.error("{}: a listener failed in {}", ContextPaths.display(app.contextPath()), event, failure);
        }
    }

    @Deprecated
    @Override
    public final @Nullable Object getValue(String name) {
        return getAttribute(name);
    }

    @Deprecated
    @Override
    public final String[] getValueNames() {
        checkValid();
        return names().toArray(String[]::new);
    }

    @Deprecated
    @Override
    public final void putValue(String name, Object value) {
        setAttribute(name, value);
    }

    @Deprecated
    @Override
    public final void removeValue(String name) {
        removeAttribute(name);
    }

    @Deprecated
    @Override
    public final javax.servlet.http.HttpSessionContext getSessionContext() {
        return new EmptySessionContext();
    }
}
