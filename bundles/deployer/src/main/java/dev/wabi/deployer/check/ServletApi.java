package dev.wabi.deployer.check;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import org.objectweb.asm.Type;

/** The Servlet API that apps get. */
record ServletApi(String version) {
    private static final String CONTEXT = "javax/servlet/ServletContext";

    /** All that 2.5 adds to the API of 2.4. */
    private static final String ADDED_IN_2_5 = "getContextPath()Ljava/lang/String;";

    static ServletApi exported() {
        return new ServletApi(has(ServletContext.class, ADDED_IN_2_5) ? "2.5" : "2.4");
    }

    static boolean covers(String type) {
        return type.startsWith("javax/servlet/") && !type.startsWith("javax/servlet/jsp/");
    }

    /** Whether a type of the JDK or of this API has a method, given by its name and descriptor. */
    boolean has(String type, String method) {
        if (type.equals(CONTEXT) && method.equals(ADDED_IN_2_5)) {
            return version.equals("2.5");
        }
        return TypeIndex.ofPlatform(type).map(found -> has(found, method)).orElse(false);
    }

    private static boolean has(Class<?> type, String signature) {
        List<Method> methods = new ArrayList<>(List.of(type.getMethods()));
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            methods.addAll(List.of(owner.getDeclaredMethods()));
        }
        return methods.stream()
                        .anyMatch(method -> signature.equals(method.getName() + Type.getMethodDescriptor(method)))
                || Stream.of(type.getDeclaredConstructors())
                        .anyMatch(
                                constructor -> signature.equals("<init>" + Type.getConstructorDescriptor(constructor)));
    }

    /** What the operator can do about a call that this API lacks. */
    static String remedy(String method) {
        return method.equals(ADDED_IN_2_5) ? "; start Wabi with --servlet-api 2.5" : "";
    }
}
