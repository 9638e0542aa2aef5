package dev.wabi.wiring;

import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWiring;

/**
 * Hides foreign Servlet APIs from each bundle that can do with Wabi's, for the length of one resolve. Left alone, a
 * framework prefers the highest version. A bundle that needs a foreign API keeps it.
 */
final class ApiPreference implements ResolverHook {
    private final ServletApis apis;
    private final Map<BundleRevision, Boolean> fitsByBundle = new HashMap<>();

    ApiPreference(ServletApis apis) {
        this.apis = apis;
    }

    @Override
    public void filterMatches(BundleRequirement requirement, Collection<BundleCapability> candidates) {
        if (candidates.stream().anyMatch(ServletApis::isWabis)
                && candidates.stream().anyMatch(ServletApis::isForeign)
                && fitsByBundle.computeIfAbsent(requirement.getRevision(), this::fitsWabisApi)) {
            candidates.removeIf(ServletApis::isForeign);
        }
    }

    private boolean fitsWabisApi(BundleRevision revision) {
        // It has a wiring if this is a dynamic import.
        BundleWiring wiring = revision.getWiring();
        return wiring == null
                ? apis.tieToForeign(revision).isEmpty()
                : ServletApis.foreignWire(wiring).isEmpty();
    }

    @Override
    public void filterResolvable(Collection<BundleRevision> candidates) {}

    @Override
    public void filterSingletonCollisions(BundleCapability singleton, Collection<BundleCapability> collisions) {}

    @Override
    public void end() {}
}
