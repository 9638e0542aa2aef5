package dev.wabi.api.extension;

import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import org.osgi.annotation.versioning.ConsumerType;

/** Gives resources and life-cycle callbacks to the objects that the container makes for an app (Servlet 4.0, 15.5). */
@ConsumerType
public interface Injector {
    /** That of Servlet 2.4, which knows no annotations. */
    Injector NONE = new Injector() {
        @Override
        public void inject(Object instance) {}

        @Override
        public void release(Object instance) {}
    };

    /** The one for an extension that makes objects itself, such as pages and tags. Use it inside the app. */
    static Injector of(ServletContext attachedTo) {
        return attachedTo instanceof Injector own ? own : NONE;
    }

    /** Injects resources, then calls the PostConstruct methods. It is cheap for a class that has neither. */
    void inject(Object instance) throws ServletException;

    /** Calls the PreDestroy methods, and logs what they throw. */
    void release(Object instance);
}
