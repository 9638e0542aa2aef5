package dev.wabi.deployer.exclusive;

import java.util.List;
import java.util.Map;

/** Removes the shutdown hooks of a stopped version. They do not run: the next version may use what they would end. */
final class ShutdownHooks {
    private ShutdownHooks() {}

    static void removeThoseOf(AppCode code) {
        try {
            for (Thread hook : registered()) {
                Object task = JdkInternals.taskOf(hook);
                if (code.owns(hook.getClass().getClassLoader())
                        || (task != null && code.owns(task.getClass().getClassLoader()))) {
                    Runtime.getRuntime().removeShutdownHook(hook);
                } else if (code.owns(hook.getContextClassLoader())) {
                    // The JDK or a shared library made it while the app was calling, and still needs it.
                    hook.setContextClassLoader(ClassLoader.getSystemClassLoader());
                }
            }
        } catch (IllegalStateException | ClassNotFoundException shuttingDown) {
            // The hooks are running.
        }
    }

    private static List<Thread> registered() throws ClassNotFoundException {
        Class<?> registry = Class.forName("java.lang.ApplicationShutdownHooks", true, null);
        synchronized (registry) {
            return JdkInternals.field(registry.getName(), "hooks", null) instanceof Map<?, ?> hooks
                    ? hooks.keySet().stream().map(Thread.class::cast).toList()
                    : List.of();
        }
    }
}
