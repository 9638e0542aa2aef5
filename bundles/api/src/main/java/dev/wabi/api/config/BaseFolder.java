package dev.wabi.api.config;

import java.nio.file.Path;
import org.osgi.framework.BundleContext;

/** The folder under which lies all that Wabi writes. */
public final class BaseFolder {
    /** Framework property that names the base folder. Without it, each bundle uses its own data area. */
    public static final String PROPERTY = "wabi.base";

    private BaseFolder() {}

    /** Resolves a path such as {@code data/sessions}; an absolute one is returned as it is. Nothing is created. */
    public static Path resolve(BundleContext context, String path) {
        String base = context.getProperty(PROPERTY);
        Path root = base != null ? Path.of(base) : context.getDataFile("").toPath();
        return root.resolve(path).toAbsolutePath().normalize();
    }
}
