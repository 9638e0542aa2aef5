package dev.wabi.wiring;

import static org.osgi.framework.wiring.BundleRevision.BUNDLE_NAMESPACE;
import static org.osgi.framework.wiring.BundleRevision.PACKAGE_NAMESPACE;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.resource.Requirement;
import org.osgi.resource.Resource;

/** The copies of the Servlet API in a framework: Wabi's, and foreign ones. */
final class ServletApis {
    private static final String WABI_BUNDLE = "dev.wabi.servlet.api";
    private static final String CONTRACT_NAMESPACE = "osgi.contract";
    private static final Set<String> PACKAGES =
            Set.of("javax.servlet", "javax.servlet.http", "javax.servlet.annotation", "javax.servlet.descriptor");

    private final FrameworkWiring framework;

    ServletApis(FrameworkWiring framework) {
        this.framework = framework;
    }

    /**
     * The bundle of Wabi's API, if a foreign one is installed too. It must not be a singleton: Felix hides what such a
     * bundle exports until a resolve has chosen it, which is after the hooks have been asked.
     */
    Optional<BundleRevision> wabisIfContested() {
        Collection<BundleCapability> exports = framework.findProviders(new AnyServletPackage());
        return exports.stream().anyMatch(ServletApis::isForeign)
                ? exports.stream().filter(ServletApis::isWabis).findAny().map(BundleCapability::getRevision)
                : Optional.empty();
    }

    static boolean isWabis(BundleCapability capability) {
        return WABI_BUNDLE.equals(capability.getRevision().getSymbolicName());
    }

    /** Whether a wire to this capability is one to a foreign API. */
    static boolean isForeign(BundleCapability capability) {
        return !isWabis(capability) && isApi(capability);
    }

    /** The wire by which a resolved bundle takes a foreign API. */
    static Optional<BundleWire> foreignWire(BundleWiring wiring) {
        return Stream.of(PACKAGE_NAMESPACE, BUNDLE_NAMESPACE)
                .flatMap(namespace ->
                        Objects.requireNonNullElse(wiring.getRequiredWires(namespace), List.<BundleWire>of()).stream())
                .filter(wire -> isForeign(wire.getCapability()))
                .findFirst();
    }

    /** A requirement that ties the bundle to a foreign API, by itself or through the bundles that can meet it. */
    Optional<BundleRequirement> tieToForeign(BundleRevision revision) {
        return tieToForeign(revision, new HashSet<>());
    }

    private Optional<BundleRequirement> tieToForeign(BundleRevision revision, Set<BundleRevision> untied) {
        // A bundle counts as untied while it is being looked at, which ends a circle of imports.
        if (!untied.add(revision)) {
            return Optional.empty();
        }
        for (BundleRequirement requirement : revision.getDeclaredRequirements(null)) {
            Collection<BundleCapability> providers =
                    isMandatory(requirement) ? framework.findProviders(requirement) : List.of();
            if (!providers.isEmpty() && providers.stream().allMatch(provider -> leadsToForeign(provider, untied))) {
                untied.remove(revision);
                return Optional.of(requirement);
            }
        }
        return Optional.empty();
    }

    private boolean leadsToForeign(BundleCapability capability, Set<BundleRevision> untied) {
        if (isApi(capability)) {
            return !isWabis(capability);
        }
        if (exportsBehind(capability).noneMatch(ServletApis::usesApi)) {
            return false;
        }
        BundleRevision provider = capability.getRevision();
        BundleWiring wiring = provider.getWiring();
        return wiring == null
                ? tieToForeign(provider, untied).isPresent()
                : foreignWire(wiring).isPresent();
    }

    private static boolean isApi(BundleCapability capability) {
        return capability.getNamespace().equals(CONTRACT_NAMESPACE)
                ? "JavaServlet".equals(capability.getAttributes().get(CONTRACT_NAMESPACE))
                // The system bundle is required for much else than what a platform has added to it.
                : !isSystemBundle(capability)
                        && exportsBehind(capability)
                                .anyMatch(export -> PACKAGES.contains(
                                        String.valueOf(export.getAttributes().get(PACKAGE_NAMESPACE))));
    }

    private static boolean isSystemBundle(BundleCapability capability) {
        return capability.getNamespace().equals(BUNDLE_NAMESPACE)
                && capability.getRevision().getBundle().getBundleId() == Constants.SYSTEM_BUNDLE_ID;
    }

    /** The packages that a wire to this capability gives access to. */
    private static Stream<BundleCapability> exportsBehind(BundleCapability capability) {
        return switch (capability.getNamespace()) {
            case PACKAGE_NAMESPACE -> Stream.of(capability);
            case BUNDLE_NAMESPACE -> capability.getRevision().getDeclaredCapabilities(PACKAGE_NAMESPACE).stream();
            default -> Stream.empty();
        };
    }

    private static boolean usesApi(BundleCapability export) {
        return Stream.of(export.getDirectives()
                        .getOrDefault(Constants.USES_DIRECTIVE, "")
                        .split(","))
                .anyMatch(used -> PACKAGES.contains(used.strip()));
    }

    private static boolean isMandatory(BundleRequirement requirement) {
        Map<String, String> directives = requirement.getDirectives();
        return directives
                        .getOrDefault(Constants.RESOLUTION_DIRECTIVE, Constants.RESOLUTION_MANDATORY)
                        .equals(Constants.RESOLUTION_MANDATORY)
                && directives
                        .getOrDefault(Constants.EFFECTIVE_DIRECTIVE, Constants.EFFECTIVE_RESOLVE)
                        .equals(Constants.EFFECTIVE_RESOLVE);
    }

    private static final class AnyServletPackage implements Requirement {
        @Override
        public String getNamespace() {
            return PACKAGE_NAMESPACE;
        }

        @Override
        public Map<String, String> getDirectives() {
            return Map.of(Constants.FILTER_DIRECTIVE, "(" + PACKAGE_NAMESPACE + "=javax.servlet)");
        }

        @Override
        public Map<String, Object> getAttributes() {
            return Map.of();
        }

        @Override
        public @Nullable Resource getResource() {
            return null;
        }
    }
}
