package dev.wabi.dispatcher.injection;

import java.lang.reflect.InvocationTargetException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/**
 * Has the CDI container that an app brings fill the members with an Inject annotation (Servlet 4.0, 15.5.15). The API is
 * the app's own, so it is called by reflection.
 */
final class CdiInjection {
    static final String ANNOTATION = "javax.inject.Inject";

    private static final String SPI = "javax.enterprise.inject.spi.";
    private static final String CONTEXT = "javax.enterprise.context.spi.CreationalContext";

    private final Map<Class<?>, Object> targets = new ConcurrentHashMap<>();

    /** Each holds the beans that depend on its instance. */
    private final Map<Object, Object> contexts = Collections.synchronizedMap(new IdentityHashMap<>());

    private final Logger log;

    CdiInjection(Logger log) {
        this.log = log;
    }

    /** Does nothing in an app without CDI, where the annotation is meant for another framework. */
    void inject(Object instance) throws ReflectiveOperationException {
        Class<?> type = instance.getClass();
        Object beans = beanManager(type);
        if (beans == null) {
            return;
        }
        Class<?> manager = apiType(SPI + "BeanManager", type);
        Object target = targets.get(type);
        if (target == null) {
            Object annotated =
                    manager.getMethod("createAnnotatedType", Class.class).invoke(beans, type);
            target = manager.getMethod("createInjectionTarget", apiType(SPI + "AnnotatedType", type))
                    .invoke(beans, annotated);
            targets.put(type, target);
        }
        Object context = manager.getMethod(
                        "createCreationalContext", apiType("javax.enterprise.context.spi.Contextual", type))
                .invoke(beans, (Object) null);
        apiType(SPI + "InjectionTarget", type)
                .getMethod("inject", Object.class, apiType(CONTEXT, type))
                .invoke(target, instance, context);
        contexts.put(instance, context);
    }

    void release(Object instance) throws ReflectiveOperationException {
        Object context = contexts.remove(instance);
        if (context != null) {
            apiType(CONTEXT, instance.getClass()).getMethod("release").invoke(context);
        }
    }

    private @Nullable Object beanManager(Class<?> type) throws ReflectiveOperationException {
        try {
            Class<?> cdi = apiType(SPI + "CDI", type);
            return cdi.getMethod("getBeanManager")
                    .invoke(cdi.getMethod("current").invoke(null));
        } catch (ClassNotFoundException noCdi) {
            return null;
        } catch (InvocationTargetException e) {
            if (!(e.getCause() instanceof IllegalStateException notRunning)) {
                throw e;
            }
            log.warn("CDI does not inject {}: {}", type.getName(), notRunning.getMessage());
            return null;
        }
    }

    private static Class<?> apiType(String name, Class<?> user) throws ClassNotFoundException {
        return Class.forName(name, false, user.getClassLoader());
    }
}
