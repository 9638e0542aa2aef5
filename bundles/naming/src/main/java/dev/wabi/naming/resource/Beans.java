package dev.wabi.naming.resource;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;

/** Makes an object by its public constructor without parameters, and its setters. */
final class Beans {
    private Beans() {}

    static Object make(String className, Map<String, String> properties, ClassLoader app)
            throws ReflectiveOperationException {
        Object bean = Class.forName(className, true, app).getConstructor().newInstance();
        for (Map.Entry<String, String> property : properties.entrySet()) {
            Method setter = setter(bean.getClass(), property.getKey());
            Class<?> boxed =
                    MethodType.methodType(setter.getParameterTypes()[0]).wrap().returnType();
            setter.invoke(bean, TypedValues.convert(boxed.getName(), property.getValue(), app));
        }
        return bean;
    }

    /** Of several, the one for a String is preferred, and then one for a primitive. */
    private static Method setter(Class<?> type, String property) throws NoSuchMethodException {
        return Stream.of(type.getMethods())
                .filter(method ->
                        method.getParameterCount() == 1 && method.getName().equalsIgnoreCase("set" + property))
                .min(Comparator.comparing((Method method) -> method.getParameterTypes()[0] != String.class)
                        .thenComparing(method -> !method.getParameterTypes()[0].isPrimitive()))
                .orElseThrow(() -> new NoSuchMethodException(type.getName() + " has no setter for " + property));
    }
}
