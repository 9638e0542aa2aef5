package dev.wabi.deployer.exclusive;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the tables that the JDK keeps to itself. The launcher opens their packages; another framework may not. */
final class JdkInternals {
    static final String NATIVE_LIBRARIES = "jdk.internal.loader.NativeLibraries";

    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");
    private static final Set<String> REPORTED = ConcurrentHashMap.newKeySet();
    private static final @Nullable MethodHandle FIND_LOADED_CLASS = findLoadedClassMethod();

    private JdkInternals() {}

    /** @param owner null for a static field */
    static @Nullable Object field(String className, String name, @Nullable Object owner) {
        try {
            Field field = Class.forName(className, true, null).getDeclaredField(name);
            field.setAccessible(true);
            return field.get(owner);
        } catch (ReflectiveOperationException | RuntimeException e) {
            report(className, e);
            return null;
        }
    }

    /** A class that the loader has defined, or that one of its classes has used. */
    static @Nullable Class<?> loadedClass(ClassLoader loader, String name) {
        try {
            return FIND_LOADED_CLASS == null ? null : (Class<?>) FIND_LOADED_CLASS.invokeExact(loader, name);
        } catch (Throwable e) {
            report(ClassLoader.class.getName(), e);
            return null;
        }
    }

    /** Reflection hides the fields of ClassLoader, and handles do not. */
    static @Nullable Object nativeLibrariesOf(ClassLoader loader) {
        try {
            return MethodHandles.privateLookupIn(ClassLoader.class, MethodHandles.lookup())
                    .findGetter(ClassLoader.class, "libraries", Class.forName(NATIVE_LIBRARIES, false, null))
                    .invoke(loader);
        } catch (Throwable e) {
            report(NATIVE_LIBRARIES, e);
            return null;
        }
    }

    static @Nullable Object taskOf(Thread thread) {
        if (Runtime.version().feature() < 19) {
            return field("java.lang.Thread", "target", thread);
        }
        Object holder = field("java.lang.Thread", "holder", thread);
        return holder == null ? null : field("java.lang.Thread$FieldHolder", "task", holder);
    }

    private static @Nullable MethodHandle findLoadedClassMethod() {
        try {
            return MethodHandles.privateLookupIn(ClassLoader.class, MethodHandles.lookup())
                    .findVirtual(
                            ClassLoader.class, "findLoadedClass", MethodType.methodType(Class.class, String.class));
        } catch (ReflectiveOperationException e) {
            report(ClassLoader.class.getName(), e);
            return null;
        }
    }

    private static void report(String className, Throwable cause) {
        if (REPORTED.add(className)) {
            LOG.warn(
                    "{} cannot be read, so an app that cannot run twice may need stopFirst=true: {}",
                    className,
                    cause.toString());
        }
    }
}
