package dev.wabi.dispatcher.injection;

import java.lang.annotation.Annotation;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import javax.naming.InitialContext;
import javax.naming.NameNotFoundException;
import javax.naming.NamingException;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;

/**
 * A name in {@code java:comp/env} that a class uses (Servlet 4.0, 15.5.5).
 *
 * @param lookupName the name that it stands for; empty if there is none
 * @param target the field or the setter that takes the resource; null if the class looks it up itself
 */
record ResourceReference(
        String name,
        Class<?> type,
        String lookupName,
        @Nullable AccessibleObject target) {
    private static final String PREFIX = "java:comp/env/";

    ResourceReference {
        name = name.startsWith(PREFIX) ? name.substring(PREFIX.length()) : name;
    }

    /** @param usualName and {@code usualType} hold where the annotation gives none */
    static ResourceReference of(
            Annotation resource, String usualName, Class<?> usualType, @Nullable AccessibleObject target) {
        Class<?> type = CommonAnnotation.element(resource, "type", Class.class).orElseThrow();
        return new ResourceReference(
                text(resource, "name").orElse(usualName),
                type == Object.class ? usualType : type,
                text(resource, "lookup").orElse(""),
                target);
    }

    private static Optional<String> text(Annotation resource, String element) {
        return CommonAnnotation.element(resource, element, String.class).filter(text -> !text.isEmpty());
    }

    /** Whether it is an environment entry, which is injected only if it has been given a value (Java EE 8, EE.5.4.1.3). */
    boolean isOptional() {
        Class<?> boxed = MethodType.methodType(type).wrap().returnType();
        return lookupName.isEmpty()
                && (type.isEnum()
                        || Number.class.isAssignableFrom(boxed)
                        || List.of(String.class, Character.class, Boolean.class, Class.class)
                                .contains(boxed));
    }

    @SuppressWarnings("BanJNDI") // The name is from the app's own code or descriptor.
    void injectInto(Object instance) throws ServletException {
        try {
            if (target instanceof Field field) {
                field.set(instance, InitialContext.doLookup(absoluteName()));
            } else if (target instanceof Method setter) {
                setter.invoke(instance, InitialContext.<Object>doLookup(absoluteName()));
            }
        } catch (NamingException | ReflectiveOperationException | IllegalArgumentException failure) {
            if (!(failure instanceof NameNotFoundException && isOptional())) {
                throw new ServletException(
                        "The resource " + name + " cannot be injected into " + target,
                        failure instanceof InvocationTargetException ? failure.getCause() : failure);
            }
        }
    }

    private String absoluteName() {
        return name.startsWith("java:") ? name : PREFIX + name;
    }
}
