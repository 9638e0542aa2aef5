package dev.wabi.dispatcher.app;

import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.InFlight;
import dev.wabi.dispatcher.context.Routing;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.request.Lease;
import org.jspecify.annotations.Nullable;

/** One request's place in an app: in its count, on its routing table, and on the session. */
final class AppLease implements Lease {
    private final AppContext context;
    private final InFlight requests;
    private final Routing.TableVersion tableVersion;
    private @Nullable Runnable sessionEnd;
    private @Nullable Runnable expire;

    /** @param requests which the request has just entered */
    AppLease(AppContext context, InFlight requests, Routing.TableVersion tableVersion) {
        this.context = context;
        this.requests = requests;
        this.tableVersion = tableVersion;
    }

    RoutingTable table() {
        return tableVersion.table();
    }

    void holdSession(Runnable end) {
        sessionEnd = end;
    }

    /** If so, the worker that let the request in must leave the release to whichever ends it. */
    boolean isDetached() {
        return expire != null;
    }

    @Override
    public void detach(Runnable action) {
        if (expire == null) {
            expire = action;
            tableVersion.detach(action);
            requests.detach(action);
        }
    }

    @Override
    public void endSession() {
        Runnable end = sessionEnd;
        sessionEnd = null;
        try {
            if (end != null) {
                end.run();
            }
        } catch (SessionUnavailableException lost) {
            context.logger().debug("A session could not be stored after its response", lost);
        }
    }

    @Override
    public void release() {
        try {
            endSession();
        } finally {
            if (expire == null) {
                tableVersion.release();
                requests.leave();
            } else {
                tableVersion.releaseDetached(expire);
                requests.leaveDetached(expire);
            }
        }
    }
}
