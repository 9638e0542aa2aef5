package dev.wabi.connector.worker;

import dev.wabi.connector.config.SetupException;
import java.security.PrivilegedAction;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes threads that inherit nothing from the thread that asks for them, which could pin an app's classes. */
public final class WorkerThreads {
    private static final String PREFIX = "wabi-worker-";
    private static final ClassLoader OWN_LOADER = WorkerThreads.class.getClassLoader();

    private WorkerThreads() {}

    public static ThreadFactory platform() {
        AtomicInteger count = new AtomicInteger();
        return task -> newThread(task, PREFIX + count.incrementAndGet());
    }

    /** By reflection, since Wabi is compiled for Java 17. */
    public static ThreadFactory virtual() throws SetupException {
        ThreadFactory factory;
        try {
            Class<?> type = Class.forName("java.lang.Thread$Builder");
            Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
            type.getMethod("name", String.class, long.class).invoke(builder, PREFIX, 1L);
            type.getMethod("inheritInheritableThreadLocals", boolean.class).invoke(builder, false);
            factory = (ThreadFactory) type.getMethod("factory").invoke(builder);
        } catch (ReflectiveOperationException e) {
            throw new SetupException(
                    "http.virtualThreads needs Java 21 or later, and this is Java "
                            + Runtime.version().feature(),
                    e);
        }
        return task -> withOwnLoader(factory.newThread(task));
    }

    /** Before Java 24 a new thread keeps the protection domains on its maker's stack, up to a privileged call. */
    @SuppressWarnings("removal")
    private static Thread newThread(Runnable task, String name) {
        PrivilegedAction<Thread> make = () -> new Thread(rootGroup(), task, name, 0, false);
        Thread thread = java.security.AccessController.doPrivileged(make);
        thread.setDaemon(true);
        return withOwnLoader(thread);
    }

    public static Thread withOwnLoader(Thread thread) {
        thread.setContextClassLoader(OWN_LOADER);
        return thread;
    }

    private static ThreadGroup rootGroup() {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        while (group.getParent() != null) {
            group = group.getParent();
        }
        return group;
    }
}
