package dev.wabi.api.background;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;

/** The parts without which the server cannot do its work. Only a restart brings back one that is gone. */
public final class Liveness {
    private static final Set<Watch> WATCHES = ConcurrentHashMap.newKeySet();

    private Liveness() {}

    /** A part that is watched until this is closed. */
    public static final class Watch implements AutoCloseable {
        private final String part;
        private final BooleanSupplier alive;

        private Watch(String part, BooleanSupplier alive) {
            this.part = part;
            this.alive = alive;
        }

        @Override
        public void close() {
            WATCHES.remove(this);
        }
    }

    /** @param alive answers without waiting */
    public static Watch watch(String part, BooleanSupplier alive) {
        Watch watch = new Watch(part, alive);
        WATCHES.add(watch);
        return watch;
    }

    /** The names of the watched parts that are gone. */
    public static List<String> deadParts() {
        return WATCHES.stream()
                .filter(watch -> !watch.alive.getAsBoolean() && WATCHES.contains(watch))
                .map(watch -> watch.part)
                .sorted()
                .toList();
    }
}
