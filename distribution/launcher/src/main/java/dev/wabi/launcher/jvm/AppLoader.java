package dev.wabi.launcher.jvm;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleReference;

/** The class loader of a running app, which the deployer names after the context path. */
public record AppLoader(ClassLoader loader, String contextPath, Bundle bundle) {
    /** The app that has this loader, or one of its parents, as the loader of a JSP has. */
    public static Optional<AppLoader> of(@Nullable ClassLoader start) {
        for (ClassLoader loader = start; loader != null; loader = loader.getParent()) {
            String name = loader.getName();
            if (loader instanceof BundleReference reference && name != null && name.startsWith("/")) {
                return Optional.of(new AppLoader(loader, name, reference.getBundle()));
            }
        }
        return Optional.empty();
    }

    /** The app that the thread works for. */
    public static Optional<AppLoader> of(Thread thread) {
        return of(thread.getContextClassLoader());
    }

    /** The app that the class belongs to. A web bundle's classes have the bundle's loader, and not the app's. */
    public static Optional<AppLoader> of(Class<?> type) {
        return of(type.getClassLoader())
                .or(() -> of(Thread.currentThread())
                        .filter(app -> type.getClassLoader() instanceof BundleReference reference
                                && reference.getBundle().equals(app.bundle())));
    }
}
