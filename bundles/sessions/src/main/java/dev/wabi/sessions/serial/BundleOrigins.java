package dev.wabi.sessions.serial;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;

/** A class's origin is the symbolic name of its bundle. */
public final class BundleOrigins implements ClassOrigins {
    private final BundleContext context;

    public BundleOrigins(BundleContext context) {
        this.context = context;
    }

    @Override
    public String originOf(Class<?> type) {
        Bundle bundle = type.getClassLoader() == null ? null : FrameworkUtil.getBundle(type);
        return bundle == null || isApp(bundle) ? "" : Objects.requireNonNullElse(bundle.getSymbolicName(), "");
    }

    @Override
    public Class<?> load(String origin, String className) throws ClassNotFoundException {
        Bundle newest = Arrays.stream(context.getBundles())
                .filter(bundle -> origin.equals(bundle.getSymbolicName()) && !isApp(bundle))
                .max(Comparator.comparing(Bundle::getVersion))
                .orElseThrow(() -> new ClassNotFoundException(className));
        String element = className.replaceFirst("^\\[+L(.*);$", "$1");
        Class<?> type = newest.loadClass(element);
        for (int i = 0; className.charAt(i) == '['; i++) {
            type = type.arrayType();
        }
        return type;
    }

    /** An app's class must never come from another app, nor from the version that is leaving. */
    private static boolean isApp(Bundle bundle) {
        return bundle.getHeaders("").get("Web-ContextPath") != null;
    }
}
