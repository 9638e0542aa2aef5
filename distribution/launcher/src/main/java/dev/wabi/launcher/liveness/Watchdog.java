package dev.wabi.launcher.liveness;

import dev.wabi.api.background.Liveness;
import dev.wabi.launcher.framework.OsgiFramework;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;

/**
 * Gathers the dead parts of the bundles, of the framework and of the launcher. The launcher has a copy of its own of
 * {@link Liveness}, so it reaches the bundles' one by reflection, and enters its findings there for /health/live.
 */
public final class Watchdog {
    /** A part may look dead for a moment while its bundle stops or replaces it. */
    private static final int CHECKS_UNTIL_GONE = 3;

    private final OsgiFramework framework;
    private final FrameworkThreads threads = new FrameworkThreads();
    private final BrokenClasses classes;
    private final Set<String> entered = new TreeSet<>();
    private final Map<String, Integer> checksByDeadPart = new HashMap<>();
    private volatile Set<String> ownDead = Set.of();

    public Watchdog(OsgiFramework framework) {
        this.framework = framework;
        this.classes = new BrokenClasses(framework::ships);
    }

    /** Looks at a failure that is being logged. */
    public void inspect(Throwable failure) {
        classes.inspect(failure);
    }

    /** Looks at every part, and returns those that are gone for good. */
    public List<String> check() throws ReflectiveOperationException {
        Set<String> dead = new TreeSet<>(Liveness.deadParts());
        dead.addAll(threads.dead());
        dead.addAll(classes.names());
        ownDead = Set.copyOf(dead);
        Class<?> shared = framework.apiClass(Liveness.class.getName());
        if (shared != null) {
            for (String part : ownDead) {
                if (entered.add(part)) {
                    BooleanSupplier alive = () -> !ownDead.contains(part);
                    shared.getMethod("watch", String.class, BooleanSupplier.class)
                            .invoke(null, part, alive);
                }
            }
            ((List<?>) shared.getMethod("deadParts").invoke(null)).forEach(part -> dead.add(String.valueOf(part)));
        }
        checksByDeadPart.keySet().retainAll(dead);
        List<String> gone = new ArrayList<>();
        for (String part : dead) {
            if (checksByDeadPart.merge(part, 1, Integer::sum) >= CHECKS_UNTIL_GONE) {
                gone.add(part);
            }
        }
        return gone;
    }
}
