package dev.wabi.deployer.exclusive;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Who holds the resources of one kind. The JVM does not record that, so each is ascribed, when it is first seen, to the
 * versions whose code could have taken it: to those that were starting if there are any, and else to all.
 */
final class Ownership {
    private final ResourceKind kind;
    private final Map<Resource, Set<AppCode>> owners = new HashMap<>();

    Ownership(ResourceKind kind) {
        this.kind = kind;
    }

    boolean concerns(AppCode code) {
        return kind.isWithinReachOf(code);
    }

    synchronized void update(Collection<AppCode> versions) {
        Set<Resource> present = kind.present();
        owners.keySet().retainAll(present);
        for (Resource resource : present) {
            owners.computeIfAbsent(resource, unseen -> {
                Set<AppCode> starting = possibleOwners(unseen, versions, true);
                return starting.isEmpty() ? possibleOwners(unseen, versions, false) : starting;
            });
        }
    }

    synchronized List<Resource> of(AppCode code) {
        return owners.entrySet().stream()
                .filter(entry -> entry.getValue().contains(code))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Forgets a version, and returns the resources that can be nobody else's. */
    synchronized List<Resource> remove(AppCode code) {
        List<Resource> held = of(code);
        owners.values().forEach(suspects -> suspects.remove(code));
        return held.stream()
                .filter(resource -> owners.getOrDefault(resource, Set.of()).isEmpty())
                .toList();
    }

    boolean isPresent(Resource resource) {
        return kind.present().contains(resource);
    }

    private Set<AppCode> possibleOwners(Resource resource, Collection<AppCode> versions, boolean starting) {
        return versions.stream()
                .filter(code -> code.isStarting() == starting && concerns(code) && resource.mayBelongTo(code))
                .collect(Collectors.toCollection(HashSet::new));
    }
}
