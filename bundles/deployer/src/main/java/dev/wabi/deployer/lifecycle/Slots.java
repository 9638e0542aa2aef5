package dev.wabi.deployer.lifecycle;

import dev.wabi.deployer.support.Batch;
import dev.wabi.deployer.support.Threads;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The slots of all paths, and the container that they run on. */
public final class Slots {
    private final Steps steps;
    private final Reservations reservations;
    private final Map<String, Slot> slots = new HashMap<>();
    private volatile @Nullable Container container;

    Slots(Steps steps, Reservations reservations) {
        this.steps = steps;
        this.reservations = reservations;
    }

    public @Nullable Container container() {
        return container;
    }

    /** Waits for a container that is about to come, and says whether there is one. */
    public synchronized boolean awaitContainer(Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        try {
            while (container == null && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return container != null;
    }

    public synchronized Slot at(String contextPath) {
        return slots.computeIfAbsent(contextPath, path -> new Slot(path, steps, reservations, container));
    }

    public synchronized List<Slot> all() {
        return List.copyOf(slots.values());
    }

    /** The paths that the router has been given. */
    public synchronized List<String> routedPaths() {
        return slots.entrySet().stream()
                .filter(slot -> slot.getValue().isRouted())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Holds every known path. Nothing starts until its slot is resumed. */
    public void attach(Container attached) {
        Threads.await(
                Batch.forEach(switchTo(attached), slot -> slot.attach(attached)),
                steps.timeouts().wholeStop());
    }

    /** Holds every path, and returns when all apps have stopped, with their sessions kept. */
    public void detach() {
        Threads.await(
                Batch.forEach(switchTo(null), Slot::detach), steps.timeouts().wholeStop());
    }

    private synchronized List<Slot> switchTo(@Nullable Container next) {
        container = next;
        notifyAll();
        return all();
    }
}
