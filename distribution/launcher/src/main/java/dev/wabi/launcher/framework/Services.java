package dev.wabi.launcher.framework;

import org.jspecify.annotations.Nullable;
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
        try {
            ServiceReference<?>[] found = context.getAllServiceReferences(null, filter);
            return found == null ? null : found[0];
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(filter, e);
        }
    }

    /** Calls a method that takes nothing on a service of this type. Null if there is no such service. */
    public static @Nullable Object call(BundleContext context, String type, String method) {
        ServiceReference<?> reference = find(context, "(objectClass=" + type + ")");
        Object service = reference == null ? null : context.getService(reference);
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
