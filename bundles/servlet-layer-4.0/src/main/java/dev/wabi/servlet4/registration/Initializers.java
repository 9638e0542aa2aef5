package dev.wabi.servlet4.registration;

import dev.wabi.api.app.AppStartException;
import dev.wabi.api.descriptor.Pluggability;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.dispatcher.app.AppClasses;
import dev.wabi.dispatcher.app.StartStep;
import dev.wabi.dispatcher.context.AppContext;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.servlet.ServletContainerInitializer;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** Runs an app's ServletContainerInitializers (Servlet 4.0, 8.2.4). */
final class Initializers {
    private Initializers() {}

    static List<AppPart> run(AppContext context) throws AppStartException {
        Pluggability pluggability = context.definition().descriptor().pluggability();
        if (pluggability.orderedLibs() != null) {
            context.setAttribute(ServletContext.ORDERED_LIBS, pluggability.orderedLibs());
        }
        List<AppPart> parts = new ArrayList<>();
        for (Pluggability.Initializer initializer : pluggability.initializers()) {
            String className = initializer.className();
            parts.add(StartStep.run("Initializer " + className, initializer.origin(), () -> {
                AppClasses.instantiate(
                                className,
                                ServletContainerInitializer.class,
                                context.definition().classLoader())
                        .onStartup(handledClasses(initializer, context), context);
                return new AppPart(className, className, List.of(), initializer.origin(), "initializer, has run");
            }));
        }
        return parts;
    }

    /** Null if there are none, as the API prescribes. */
    private static @Nullable Set<Class<?>> handledClasses(Pluggability.Initializer initializer, AppContext context) {
        Set<Class<?>> classes = new LinkedHashSet<>();
        for (String name : initializer.handledClasses()) {
            Class<?> type = AppClasses.find(name, context.definition().classLoader());
            if (type != null) {
                classes.add(type);
            } else {
                context.logger()
                        .info("Initializer {} is not given {}, which cannot be loaded", initializer.className(), name);
            }
        }
        return classes.isEmpty() ? null : classes;
    }
}
