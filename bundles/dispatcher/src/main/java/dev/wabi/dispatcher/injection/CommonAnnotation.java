package dev.wabi.dispatcher.injection;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.Optional;

/** The annotations of JSR 250. They are known by name, since the Servlet 2.4 level does not have their classes. */
public enum CommonAnnotation {
    POST_CONSTRUCT("javax.annotation.PostConstruct"),
    PRE_DESTROY("javax.annotation.PreDestroy"),
    RESOURCE("javax.annotation.Resource"),
    RESOURCES("javax.annotation.Resources"),
    RUN_AS("javax.annotation.security.RunAs"),
    DECLARE_ROLES("javax.annotation.security.DeclareRoles");

    private final String typeName;

    CommonAnnotation(String typeName) {
        this.typeName = typeName;
    }

    public Optional<Annotation> on(AnnotatedElement element) {
        for (Annotation annotation : element.getAnnotations()) {
            if (annotation.annotationType().getName().equals(typeName)) {
                return Optional.of(annotation);
            }
        }
        return Optional.empty();
    }

    /** Empty if the annotation is of a version that lacks the element. */
    public static <T> Optional<T> element(Annotation annotation, String name, Class<T> type) {
        try {
            return Optional.of(
                    type.cast(annotation.annotationType().getMethod(name).invoke(annotation)));
        } catch (NoSuchMethodException older) {
            return Optional.empty();
        } catch (ReflectiveOperationException unreadable) {
            throw new IllegalArgumentException(annotation.annotationType() + " has no readable " + name, unreadable);
        }
    }
}
