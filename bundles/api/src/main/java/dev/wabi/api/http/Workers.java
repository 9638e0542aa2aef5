package dev.wabi.api.http;

import org.osgi.annotation.versioning.ProviderType;

/** The connector's pool of worker threads, as a service. */
@ProviderType
public interface Workers {
    /** How many requests can run at once. */
    int limit();

    /** Retires each present thread as soon as it is idle, and with it the ThreadLocals that apps left on it. */
    void renew();
}
