package dev.wabi.deployer.lifecycle;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.archive.Manifests;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.support.Bundles;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** Bundles that were plainly meant as web apps, and that chapter 128 does not let the extender recognise. */
public final class UnrecognisedBundles {
    private UnrecognisedBundles() {}

    /** What is wrong with such a bundle; null for any other. */
    public static @Nullable String problem(Bundle bundle) {
        if (bundle.getState() == Bundle.UNINSTALLED || Bundles.isFragment(bundle)) {
            return null;
        }
        String header = Bundles.header(bundle, Manifests.CONTEXT_PATH);
        if (header != null) {
            return WebPaths.fromHeader(header) == null ? "Its Web-ContextPath " + WebPaths.complaint(header) : null;
        }
        String location = bundle.getLocation();
        if (!location.toLowerCase(Locale.ROOT).endsWith(".war") && bundle.getEntry("WEB-INF/web.xml") == null) {
            return null;
        }
        return "It has no Web-ContextPath header, so it is not a web bundle. Uninstall it and use web:deploy FILE, or"
                + " install webbundle:" + (location.startsWith("file:") ? location : "file:FILE")
                + "?Web-ContextPath=" + ContextPaths.display(intendedPath(bundle));
    }

    /** The path under which such a bundle is listed. */
    public static String intendedPath(Bundle bundle) {
        String header = Bundles.header(bundle, Manifests.CONTEXT_PATH);
        return header != null
                ? ContextPaths.parse(header)
                : WebPaths.fromFileName(bundle.getLocation().replaceFirst(".*[/:\\\\]", ""));
    }
}
