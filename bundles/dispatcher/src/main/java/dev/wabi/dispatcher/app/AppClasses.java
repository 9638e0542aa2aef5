package dev.wabi.dispatcher.app;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.dispatcher.filters.TomcatFilters;
import dev.wabi.dispatcher.mapping.ApiMismatch;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Objects;
import java.util.stream.Stream;
import javax.servlet.Filter;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;

/** Makes instances of the classes that a descriptor names. */
public final class AppClasses {
    private AppClasses() {}

    public static <T> T instantiate(String className, Class<T> kind, ClassLoader loader) throws ServletException {
        try {
            Class<?> type = Class.forName(className, false, loader);
            if (ApiMismatch.isJakarta(type) && !isJavax(type)) {
                throw new ServletException("Class " + className + " cannot be used. " + ApiLevel.JAKARTA.advice());
            }
            if (!kind.isAssignableFrom(type)) {
                throw new ServletException("Class " + className + " is not a " + kind.getName());
            }
            Constructor<? extends T> constructor = type.asSubclass(kind).getDeclaredConstructor();
            constructor.trySetAccessible();
            return constructor.newInstance();
        } catch (NoSuchMethodException | InstantiationException unsuitable) {
            throw new ServletException("Class " + className + " is abstract or has no constructor without parameters");
        } catch (InvocationTargetException thrown) {
            throw new ServletException("The constructor of " + className + " threw", thrown.getCause());
        } catch (ReflectiveOperationException | LinkageError unloadable) {
            throw new ServletException("Class " + className + " cannot be loaded", unloadable);
        }
    }

    /** An app that has a class of Tomcat's itself keeps that. */
    static Filter filter(String className, ClassLoader loader) throws ServletException {
        Filter ofWabi = TomcatFilters.create(className);
        return ofWabi != null && find(className, loader) == null
                ? ofWabi
                : instantiate(className, Filter.class, loader);
    }

    /** Some libraries have classes that implement both APIs. */
    private static boolean isJavax(Class<?> type) {
        return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(each -> Stream.of(each.getInterfaces()))
                .anyMatch(implemented -> implemented.getName().startsWith("javax.servlet."));
    }

    /** Null if the class cannot be loaded, which is reported when an instance is needed. */
    public static @Nullable Class<?> find(@Nullable String className, ClassLoader loader) {
        try {
            return className == null ? null : Class.forName(className, false, loader);
        } catch (ClassNotFoundException | LinkageError unloadable) {
            return null;
        }
    }
}
