package dev.wabi.launcher.framework;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.AllServiceListener;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Filter;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** Reaches the bundles' services from outside, where the classes of Wabi's API are not the ones that they see. */
public final class Services {
    private Services() {}

    public static Filter filter(String text) {
        try {
            return FrameworkUtil.createFilter(text);
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(text, e);
        }
    }

    public static @Nullable ServiceReference<?> find(BundleContext context, String filter) {
        return findAll(context, filter).stream().findFirst().orElse(null);
    }

    public static List<ServiceReference<?>> findAll(BundleContext context, String filter) {
        try {
            ServiceReference<?>[] found = context.getAllServiceReferences(null, filter);
            return found == null ? List.of() : List.of(found);
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(filter, e);
        }
    }

    public static void listen(BundleContext context, String type, AllServiceListener listener) {
        try {
            context.addServiceListener(listener, "(objectClass=" + type + ")");
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(type, e);
        }
    }

    /** Calls a method that takes nothing on a service of this type. Null if there is no such service. */
    public static @Nullable Object call(BundleContext context, String type, String method) {
        ServiceReference<?> reference = find(context, "(objectClass=" + type + ")");
        return reference == null ? null : call(context, reference, type, method);
    }

    public static @Nullable Object call(
            BundleContext context, ServiceReference<?> reference, String type, String method) {
        Object service = context.getService(reference);
        if (service == null) {
            return null;
        }
        try {
            return Class.forName(type, false, service.getClass().getClassLoader())
                    .getMethod(method)
                    .invoke(service);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(type + "." + method + " failed", e);
        } finally {
            context.ungetService(reference);
        }
    }
}
