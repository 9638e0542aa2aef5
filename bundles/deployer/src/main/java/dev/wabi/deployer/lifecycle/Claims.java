package dev.wabi.deployer.lifecycle;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** The claims on one path: of the bundles that are ready, and of those that are away. */
final class Claims {
    private final SortedMap<Long, Claim> byBundleId = new TreeMap<>();
    private final Predicate<Claim> hasServed;

    Claims(Predicate<Claim> hasServed) {
        this.hasServed = hasServed;
    }

    /** @return the earlier claim of the same bundle, or null */
    @Nullable
    Claim add(Claim claim) {
        return byBundleId.put(claim.bundle().getBundleId(), claim);
    }

    void remove(Claim claim) {
        byBundleId.remove(claim.bundle().getBundleId(), claim);
    }

    /** A bundle that a swap has replaced never contends again. */
    void supersede(Bundle old, Claim successor) {
        Optional.ofNullable(byBundleId.remove(old.getBundleId())).ifPresent(claim -> claim.setAside(true));
        add(successor);
    }

    boolean isEmpty() {
        return byBundleId.isEmpty();
    }

    boolean anyHasServed() {
        return byBundleId.values().stream().anyMatch(hasServed);
    }

    /** Gives another try to the claims in some phases. */
    void renew(Predicate<Claim.Phase> phases) {
        byBundleId.values().stream()
                .filter(claim -> phases.test(claim.status().phase()))
                .forEach(claim -> claim.enter(Claim.Phase.PENDING));
    }

    /** The holder first; then, after a restart, whoever served before; then the lowest bundle id (128.3.8). */
    List<Claim> contenders(@Nullable Claim holder) {
        return byBundleId.values().stream()
                .filter(claim ->
                        !claim.isWithdrawn() && (claim.is(Claim.Phase.PENDING) || claim.is(Claim.Phase.COLLIDED)))
                .sorted(Comparator.comparing((Claim claim) -> !claim.equals(holder))
                        .thenComparing(claim -> !(claim.is(Claim.Phase.PENDING) && hasServed.test(claim))))
                .toList();
    }
}
