package dev.wabi.deployer.scan;

import dev.wabi.api.app.ApiLevel;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.servlet.Servlet;
import org.objectweb.asm.Type;

/** The classes of the JDK and of the Servlet API. Names are those of class files, with slashes. */
public final class PlatformTypes {
    /** All that 2.5 adds to the API of 2.4. */
    static final String ADDED_IN_2_5 = "javax/servlet/ServletContext.getContextPath()Ljava/lang/String;";

    private PlatformTypes() {}

    public static boolean isServletApi(String type) {
        return type.startsWith("javax/servlet/") && !type.startsWith("javax/servlet/jsp/");
    }

    static boolean isJakartaApi(String type) {
        return type.startsWith("jakarta/servlet/");
    }

    /** Loads the class, but does not initialise it. */
    public static Optional<Class<?>> find(String name) {
        return find(name, isServletApi(name) ? Servlet.class.getClassLoader() : ClassLoader.getPlatformClassLoader());
    }

    /** As {@link #find}, but without what Servlet 3.0 and later add. */
    static Optional<Class<?>> findBeforeServlet3(String name) {
        return isServletApi(name) && ApiLevel.running() == ApiLevel.SERVLET_3
                ? find(name, Servlet24Classes.LOADER)
                : find(name);
    }

    private static Optional<Class<?>> find(String name, ClassLoader loader) {
        try {
            return Optional.of(Class.forName(name.replace('/', '.'), false, loader));
        } catch (ClassNotFoundException | LinkageError e) {
            return Optional.empty();
        }
    }

    /** @param signature the name and descriptor of a method or constructor */
    static boolean has(Class<?> type, String signature) {
        if (signature.startsWith("<")) {
            return Stream.of(type.getDeclaredConstructors())
                    .anyMatch(constructor -> signature.equals("<init>" + Type.getConstructorDescriptor(constructor)));
        }
        List<Method> methods = new ArrayList<>(List.of(type.getMethods()));
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            methods.addAll(List.of(owner.getDeclaredMethods()));
        }
        methods.addAll(List.of(Object.class.getMethods()));
        return methods.stream()
                .filter(method -> signature.startsWith(method.getName()))
                .anyMatch(method -> signature.equals(method.getName() + Type.getMethodDescriptor(method)));
    }
}
