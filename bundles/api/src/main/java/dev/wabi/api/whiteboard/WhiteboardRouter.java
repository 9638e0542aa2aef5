package dev.wabi.api.whiteboard;

import dev.wabi.api.app.AliasedServlet;
import dev.wabi.api.app.RunningApp;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The service that routes requests to the whiteboard's contexts. None of its methods calls a servlet or a filter. */
@ProviderType
public interface WhiteboardRouter {
    /**
     * Replaces all that was published before.
     *
     * @param contexts in the order in which they are searched (OSGi Compendium 140.2)
     */
    void publish(List<WhiteboardContext> contexts);

    /**
     * Whether a worker other than the caller runs a request that began before the app's content last changed.
     *
     * @param app null for every context of the whiteboard and of the Http Service
     */
    boolean hasEarlierRequests(@Nullable RunningApp app);

    /**
     * Waits for those requests and for the asynchronous ones, which it ends at the limit.
     *
     * @return false if some still run
     */
    boolean drainEarlierRequests(@Nullable RunningApp app, Duration limit);

    /** How long a service that leaves may wait for its requests. It is less while other requests are held, lest they fail. */
    Duration drainLimit();

    /** What a client's request for a path would get; null unless that is a published servlet or an alias. */
    @Nullable
    Selection select(String path);

    /** The aliases of the Http Service, by negative ids that stay the same while they are mounted. */
    Map<Long, AliasedServlet> aliases();

    /** Sets the one observer that is run after an alias has come or gone. */
    void observeAliases(@Nullable Runnable observer);

    /** @param servletId that of a {@link WhiteboardServlet}, or of an alias */
    record Selection(RunningApp app, long servletId, List<Long> filterIds) {}
}
