package dev.wabi.deployer.store;

import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.lifecycle.Slot;
import dev.wabi.deployer.lifecycle.Slots;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** A deploy that has been decided on. Requests for its path wait from now until it has run. */
public final class Plan {
    private final Installation installation;
    private final Order order;
    private final @Nullable Bundle byHand;
    private final @Nullable Slot slot;

    /** @param byHand a bundle that was installed by hand and is to give up the path */
    Plan(Slots slots, Installation installation, Order order, @Nullable Bundle byHand) {
        this.installation = installation;
        this.order = order;
        this.byHand = byHand;
        this.slot = WebPaths.isValid(order.contextPath()) ? slots.at(order.contextPath()) : null;
        installation.underWay().set(order);
        if (slot != null) {
            slot.expect();
        }
    }

    public Path file() {
        return order.file();
    }

    public String contextPath() {
        return order.contextPath();
    }

    /** Call it once. It ends when the new version serves, or whatever is to serve in its place. */
    public CompletableFuture<?> run() {
        CompletableFuture<?> outcome = installation
                .deploy(order, byHand)
                .whenComplete((result, failure) -> installation.underWay().compareAndSet(order, null));
        return slot == null ? outcome : slot.releaseAfter(outcome);
    }

    Installation installation() {
        return installation;
    }
}
