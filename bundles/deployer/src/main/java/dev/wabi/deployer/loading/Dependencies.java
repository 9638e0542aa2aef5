package dev.wabi.deployer.loading;

import dev.wabi.deployer.scan.Dependency;
import dev.wabi.deployer.support.Bundles;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;

/** Finds the bundles that an app is wired to, but for the framework and Wabi's own. */
final class Dependencies {
    private Dependencies() {}

    /** @param sharedLibraries those that its Extension-List found */
    static List<Dependency> of(BundleWiring app, List<BundleWiring> sharedLibraries) {
        Map<BundleWiring, Set<String>> visible = new LinkedHashMap<>();
        for (BundleWire wire : Bundles.required(app, BundleRevision.PACKAGE_NAMESPACE)) {
            visible.computeIfAbsent(wire.getProviderWiring(), provider -> new HashSet<>())
                    .add(Bundles.packageOf(wire.getCapability()));
        }
        for (BundleWire wire : Bundles.required(app, BundleRevision.BUNDLE_NAMESPACE)) {
            Set<String> packages = visible.computeIfAbsent(wire.getProviderWiring(), provider -> new HashSet<>());
            List<BundleCapability> exports =
                    wire.getProvider().getDeclaredCapabilities(BundleRevision.PACKAGE_NAMESPACE);
            exports.forEach(export -> packages.add(Bundles.packageOf(export)));
        }
        List<Dependency> found = new ArrayList<>();
        visible.forEach((provider, packages) -> {
            if (provider != null && !isOfServer(provider)) {
                found.add(new Dependency(provider, packages::contains));
            }
        });
        sharedLibraries.forEach(library ->
                found.add(new Dependency(library, Library.contents(library).packages())));
        return found;
    }

    private static boolean isOfServer(BundleWiring wiring) {
        return wiring.getBundle().getBundleId() == 0
                || Objects.toString(wiring.getBundle().getSymbolicName()).startsWith("dev.wabi.");
    }
}
