package dev.wabi.connector;

import java.lang.reflect.Proxy;
import java.util.Map;

/** Configuration as Declarative Services would hand it over: the defaults, with some values replaced. */
public final class Settings {
    private Settings() {}

    public static <T> T of(Class<T> type, Map<String, ?> values) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> values.containsKey(method.getName())
                        ? values.get(method.getName())
                        : method.getDefaultValue()));
    }
}
