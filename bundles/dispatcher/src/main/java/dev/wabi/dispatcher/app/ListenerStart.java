package dev.wabi.dispatcher.app;

import dev.wabi.api.app.AppStartException;
import dev.wabi.api.descriptor.ListenerDefinition;
import dev.wabi.api.extension.Attachment;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.dispatcher.context.AppContext;
import java.util.ArrayList;
import java.util.EventListener;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;

/** Starts an app's listeners: the declared ones, then those that code has added, then those of extensions. */
final class ListenerStart {
    private final AppContext context;
    private final Registrations registrations;
    private final Teardown teardown;
    private final Set<String> madeClasses = new HashSet<>();
    private final List<Listener> listeners = new ArrayList<>();

    private record Listener(Object instance, String origin, ServletContext shown) {}

    ListenerStart(AppContext context, Registrations registrations, Teardown teardown) {
        this.context = context;
        this.registrations = registrations;
        this.teardown = teardown;
    }

    /** All are made and registered before the first is told, so each hears of attributes that another sets. */
    List<AppPart> run(List<Attachment> attachments) throws AppStartException {
        for (ListenerDefinition declared : context.definition().descriptor().listeners()) {
            make(declared, context);
        }
        int declaredCount = listeners.size();
        ServletContext restricted = registrations.restrict(context);
        for (Registrations.AddedListener added : registrations.listeners()) {
            context.listeners().remove(added.instance());
            register(new Listener(added.instance(), added.origin(), restricted));
        }
        int addedCount = listeners.size() - declaredCount;
        for (Attachment attachment : attachments) {
            for (ListenerDefinition ofExtension : attachment.listeners()) {
                make(ofExtension, restricted);
            }
        }
        for (Listener listener : listeners) {
            if (listener.instance() instanceof ServletContextListener interested) {
                tell(interested, listener);
            }
        }
        return Stream.concat(
                        listeners.stream().map(listener -> describe(listener.instance(), listener.origin())),
                        registrations.listeners().stream()
                                .skip(addedCount)
                                .map(later -> describe(later.instance(), later.origin())))
                .toList();
    }

    /** As on Tomcat, a class that is named twice is one listener, and one that listens to nothing is harmless. */
    private void make(ListenerDefinition definition, ServletContext shown) throws AppStartException {
        String className = definition.className();
        if (madeClasses.add(className)) {
            Object instance = StartStep.run("Listener " + className, definition.origin(), () -> {
                Object made = AppClasses.instantiate(
                        className, Object.class, context.definition().classLoader());
                context.inject(made);
                return made;
            });
            teardown.add(() -> context.release(instance));
            register(new Listener(instance, definition.origin(), shown));
        }
    }

    private void register(Listener listener) {
        listeners.add(listener);
        if (listener.instance() instanceof EventListener known) {
            context.listeners().add(known);
        }
    }

    private void tell(ServletContextListener interested, Listener listener) throws AppStartException {
        StartStep.run("Listener " + interested.getClass().getName(), listener.origin(), () -> {
            // As on Tomcat, one that fails halfway is told too, so that it can end what it began.
            teardown.add(() -> context.listeners().contextDestroyed(interested, listener.shown()));
            interested.contextInitialized(new ServletContextEvent(listener.shown()));
            return interested;
        });
    }

    private static AppPart describe(Object listener, String origin) {
        String className = listener.getClass().getName();
        return new AppPart(className, className, List.of(), origin, "running");
    }
}
