package dev.wabi.jsp.taglib;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.servlet.Servlet;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;

/** The tag libraries of other bundles. Each is searched once for all apps, and none is activated by that. */
public final class BundleLibraries {
    private final Map<BundleWiring, LibraryFiles> searched = new ConcurrentHashMap<>();
    private final BundleContext context;

    public BundleLibraries(BundleContext context) {
        this.context = context;
    }

    /** The bundles from which one gets packages, without the framework and the Servlet and JSP APIs. */
    public static List<BundleWiring> providersOf(Bundle bundle) {
        BundleWiring wiring = bundle.adapt(BundleWiring.class);
        List<BundleWire> wires = wiring == null ? null : wiring.getRequiredWires(null);
        Set<String> namespaces = Set.of(BundleRevision.PACKAGE_NAMESPACE, BundleRevision.BUNDLE_NAMESPACE);
        return Objects.requireNonNullElse(wires, List.<BundleWire>of()).stream()
                .filter(wire -> namespaces.contains(wire.getCapability().getNamespace()))
                .map(BundleWire::getProviderWiring)
                .filter(provider -> provider != null && !isOfContainer(provider.getBundle()))
                .distinct()
                .toList();
    }

    private static boolean isOfContainer(Bundle bundle) {
        return bundle.getBundleId() == Constants.SYSTEM_BUNDLE_ID
                || bundle.equals(FrameworkUtil.getBundle(BundleLibraries.class))
                || bundle.equals(FrameworkUtil.getBundle(Servlet.class));
    }

    List<LibraryFiles> importedBy(Bundle app) {
        return search(providersOf(app).stream());
    }

    /** Those of every bundle that is no web app, for a library of tag files or one that is imported dynamically. */
    List<LibraryFiles> installed() {
        return search(Stream.of(context.getBundles())
                .filter(bundle ->
                        !isOfContainer(bundle) && bundle.getHeaders("").get("Web-ContextPath") == null)
                .map(bundle -> bundle.adapt(BundleWiring.class))
                .filter(Objects::nonNull));
    }

    private List<LibraryFiles> search(Stream<BundleWiring> wirings) {
        searched.keySet().removeIf(wiring -> !wiring.isInUse());
        return wirings.map(this::search).toList();
    }

    private LibraryFiles search(BundleWiring wiring) {
        LibraryFiles found = searched.get(wiring);
        if (found == null || !found.isWhole()) {
            found = LibraryFiles.ofBundle(wiring);
            searched.put(wiring, found);
        }
        return found;
    }
}
