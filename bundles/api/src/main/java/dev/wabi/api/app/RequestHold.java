package dev.wabi.api.app;

import java.time.Duration;
import org.osgi.annotation.versioning.ProviderType;

/** Makes the requests for some context paths and aliases wait until it is closed, whatever is routed there meanwhile. */
@ProviderType
public interface RequestHold extends AutoCloseable {
    /**
     * Waits until the apps at its context paths have finished their requests, apart from the caller's own.
     * Asynchronous ones are waited for only briefly.
     *
     * @param limit counts from when a path was first held, so that holds which overlap do not each wait that long
     * @return false if some still run
     */
    boolean awaitIdle(Duration limit);

    /** Closing it again does nothing. */
    @Override
    void close();
}
