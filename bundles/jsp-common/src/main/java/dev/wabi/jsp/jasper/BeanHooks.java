package dev.wabi.jsp.jasper;

import java.beans.BeanInfo;
import java.beans.IntrospectionException;
import java.beans.Introspector;
import java.beans.PropertyDescriptor;
import java.beans.SimpleBeanInfo;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Teaches Jasper's reflection what Java has gained since: modules, and default methods. */
public final class BeanHooks {
    private BeanHooks() {}

    /** The method as a public, exported supertype declares it; null if there is none. */
    public static @Nullable Method accessibleMethod(Class<?> type, @Nullable Method method) {
        if (method == null || isAccessible(method.getDeclaringClass())) {
            return method;
        }
        for (Class<?> supertype : withSupertypes(type)) {
            for (Method declared : isAccessible(supertype) ? supertype.getMethods() : new Method[0]) {
                if (declared.getName().equals(method.getName())
                        && List.of(declared.getParameterTypes()).equals(List.of(method.getParameterTypes()))
                        && isAccessible(declared.getDeclaringClass())) {
                    return declared;
                }
            }
        }
        return null;
    }

    /** Where no supertype helps, the method stays as it is, and its call fails with the JVM's reason. */
    public static @Nullable Method preferAccessible(@Nullable Method method) {
        Method accessible = method == null ? null : accessibleMethod(method.getDeclaringClass(), method);
        return accessible != null ? accessible : method;
    }

    /** With the properties that come from default methods, which the JDK's introspector sees only from Java 21. */
    public static BeanInfo getBeanInfo(Class<?> type) throws IntrospectionException {
        Map<String, PropertyDescriptor> properties = new LinkedHashMap<>();
        for (Class<?> supertype : withSupertypes(type)) {
            if (supertype == type || supertype.isInterface()) {
                for (PropertyDescriptor property :
                        Introspector.getBeanInfo(supertype).getPropertyDescriptors()) {
                    properties.putIfAbsent(property.getName(), property);
                }
            }
        }
        return new SimpleBeanInfo() {
            @Override
            public PropertyDescriptor[] getPropertyDescriptors() {
                return properties.values().toArray(PropertyDescriptor[]::new);
            }
        };
    }

    private static boolean isAccessible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && type.getModule().isExported(type.getPackageName(), BeanHooks.class.getModule());
    }

    /** The nearest come first. */
    private static List<Class<?>> withSupertypes(Class<?> type) {
        List<Class<?>> types = new ArrayList<>(List.of(type));
        for (int i = 0; i < types.size(); i++) {
            List<Class<?>> direct = new ArrayList<>(List.of(types.get(i).getInterfaces()));
            if (types.get(i).getSuperclass() != null) {
                direct.add(types.get(i).getSuperclass());
            }
            direct.removeAll(types);
            types.addAll(direct);
        }
        return types;
    }
}
