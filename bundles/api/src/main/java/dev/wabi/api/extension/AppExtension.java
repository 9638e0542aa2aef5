package dev.wabi.api.extension;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/** A service that takes part in the life of apps. Those that depend on one do not run without it. */
@ConsumerType
public interface AppExtension {
    /** Without it, JSP files answer 503, and an app with a {@code jsp-file} servlet does not start. */
    String JSP = "jsp";

    /** Without it, an app with constraints or {@code run-as} does not start. */
    String SECURITY = "security";

    /** Without it, an app with environment entries or resource references does not start. */
    String NAMING = "naming";

    String name();

    /**
     * Called as the first step of a start, with the app's context class loader, before any of its classes is loaded.
     *
     * @return null if this app needs nothing from the extension
     */
    @Nullable
    Attachment attach(AppDefinition app, ServletContext context) throws AppStartException;
}
