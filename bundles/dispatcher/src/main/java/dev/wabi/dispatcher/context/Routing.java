package dev.wabi.dispatcher.context;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** Holds an app's present table, and knows when the requests on the tables before it have finished. */
public final class Routing {
    /** The version that this thread's request uses, kept only while it has plugins. */
    private static final ThreadLocal<@Nullable TableVersion> IN_USE = new ThreadLocal<>();

    private final List<InFlight> retired = new CopyOnWriteArrayList<>();
    private volatile @Nullable TableVersion current;
    private volatile boolean held;

    /** Replaces the table. Only a table with parts that can leave pays for counting its requests. */
    public synchronized void publish(RoutingTable table, boolean hasPlugins) {
        TableVersion old = current;
        current = new TableVersion(table, hasPlugins ? new InFlight() : null);
        retired.removeIf(users -> users.count() == 0);
        if (old != null && old.users() != null) {
            old.users().close();
            retired.add(old.users());
        }
    }

    /** While its path is held, the app turns back the requests that were routed to it just before. */
    public void setHeld(boolean now) {
        held = now;
    }

    public boolean isHeld() {
        return held;
    }

    /** Whether this thread serves a request of the app. It is known only while the app has plugins. */
    public boolean isInUseByThisThread() {
        TableVersion own = IN_USE.get();
        if (own == null) {
            IN_USE.remove();
        }
        return own != null && (own.equals(current) || retired.contains(own.users()));
    }

    public RoutingTable table() {
        return requireNonNull(current).table();
    }

    /** The table for one request, which must be released. */
    public TableVersion acquire() {
        while (true) {
            TableVersion version = requireNonNull(current);
            if (version.users() == null) {
                return version;
            }
            if (version.users().tryEnter(Integer.MAX_VALUE)) {
                IN_USE.set(version);
                return version;
            }
        }
    }

    /** Whether a worker other than the caller runs a request on an earlier table. */
    public boolean hasRetiredRequests() {
        TableVersion own = IN_USE.get();
        if (own == null) {
            IN_USE.remove();
        }
        return retired.stream()
                .anyMatch(
                        users -> users.count() - users.countDetached() > (own != null && own.users() == users ? 1 : 0));
    }

    /** Waits for the requests on earlier tables. A request that itself removes a plugin does not wait for itself. */
    public boolean awaitRetired(Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        TableVersion own = IN_USE.get();
        try {
            boolean finished = true;
            for (InFlight users : retired) {
                int allowed = own != null && own.users() == users ? 1 : 0;
                if (!users.awaitAtMost(allowed, deadline)) {
                    users.expireDetached();
                    finished &= users.count() <= allowed;
                }
            }
            return finished;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return false;
        } finally {
            if (own == null) {
                IN_USE.remove();
            }
        }
    }

    /** A table, and the requests that use it if they are counted. */
    public record TableVersion(RoutingTable table, @Nullable InFlight users) {
        /** On the thread that acquired it, which now goes on to other requests. */
        public void detach(Runnable expire) {
            if (users != null) {
                IN_USE.remove();
                users.detach(expire);
            }
        }

        public void releaseDetached(Runnable expire) {
            if (users != null) {
                users.leaveDetached(expire);
            }
        }

        public void release() {
            if (users != null) {
                IN_USE.remove();
                users.leave();
            }
        }
    }
}
