package dev.wabi.deployer.exclusive;

import dev.wabi.api.config.ContextPaths;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What stopped versions still hold, and only the garbage collector can free. */
final class Leftovers {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");
    private static final Duration FIRST_PAUSE = Duration.ofMillis(20);
    /** With pauses that double, about five seconds. */
    private static final int COLLECTIONS = 8;

    /** @param reported whether it has outlasted a whole wait, which is then not repeated */
    private record Leftover(String description, BooleanSupplier held, boolean reported) {}

    private final Map<String, List<Leftover>> byPath = new ConcurrentHashMap<>();

    void add(String contextPath, String description, BooleanSupplier held) {
        add(contextPath, List.of(new Leftover(description, held, false)));
    }

    /** Collects garbage until the path's are free, or names those that stay. */
    void awaitFree(String contextPath) {
        List<Leftover> left = byPath.remove(contextPath);
        if (left == null) {
            return;
        }
        int collections = left.stream().allMatch(Leftover::reported) ? 2 : COLLECTIONS;
        left = stillHeld(left);
        for (int i = 0; i < collections && !left.isEmpty(); i++) {
            System.gc();
            LockSupport.parkNanos(FIRST_PAUSE.toNanos() << i);
            left = stillHeld(left);
        }
        if (!left.isEmpty()) {
            LOG.error(
                    "A stopped version of {} still holds {}, which no other version can have until it leaves memory"
                            + " or Wabi restarts. web:leaks names the threads that keep it",
                    ContextPaths.display(contextPath),
                    left.stream().map(Leftover::description).collect(Collectors.joining(", ")));
            add(
                    contextPath,
                    left.stream()
                            .map(each -> new Leftover(each.description(), each.held(), true))
                            .toList());
        }
    }

    private void add(String contextPath, List<Leftover> more) {
        byPath.merge(
                contextPath,
                more,
                (known, added) -> Stream.concat(known.stream(), added.stream()).toList());
    }

    private static List<Leftover> stillHeld(List<Leftover> leftovers) {
        return leftovers.stream().filter(each -> each.held().getAsBoolean()).toList();
    }
}
