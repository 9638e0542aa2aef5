package dev.wabi.deployer.rollout;

import java.util.Collection;
import org.osgi.framework.Bundle;
import org.osgi.framework.hooks.resolver.ResolverHook;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;

/** Resolves a new version as if the one that still runs were gone: no import from it, and no clash of singletons. */
record ReplacementResolverHook(Bundle next, Bundle old) implements ResolverHook {
    @Override
    public void filterMatches(BundleRequirement requirement, Collection<BundleCapability> candidates) {
        if (requirement.getRevision().getBundle().equals(next)) {
            candidates.removeIf(candidate -> candidate.getRevision().getBundle().equals(old));
        }
    }

    @Override
    public void filterSingletonCollisions(BundleCapability singleton, Collection<BundleCapability> collisions) {
        if (isEither(singleton)) {
            collisions.removeIf(this::isEither);
        }
    }

    @Override
    public void filterResolvable(Collection<BundleRevision> candidates) {}

    @Override
    public void end() {}

    private boolean isEither(BundleCapability capability) {
        Bundle bundle = capability.getRevision().getBundle();
        return bundle.equals(next) || bundle.equals(old);
    }
}
