package dev.wabi.launcher;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Takes signals over from the JVM. Its own handler runs all shutdown hooks at once, so an app's hook would close its
 * database under the requests that are still finishing.
 */
final class Signals {
    private Signals() {}

    /** By reflection, because javac warns of sun.misc and has no way to turn that off. */
    static void handle(List<String> names, Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            Object handler = Proxy.newProxyInstance(
                    Signals.class.getClassLoader(), new Class<?>[] {handlerType}, (proxy, method, arguments) -> {
                        if (method.getDeclaringClass() == Object.class) {
                            return method.invoke(action, arguments);
                        }
                        action.run();
                        return null;
                    });
            for (String name : names) {
                signal.getMethod("handle", signal, handlerType)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
            }
        } catch (ReflectiveOperationException e) {
            Logger.getLogger("dev.wabi.launcher").log(Level.FINE, "Signals are left to the shutdown hook", e);
        }
    }
}
