package dev.wabi.api.http;

import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** A service that is present while the connector listens. */
@ProviderType
public interface HttpEndpoint {
    /** Service property: the URL of the plain port, such as {@code http://127.0.0.1:8080}. */
    String URL_PROPERTY = "wabi.http.url";

    Origin plain();

    @Nullable
    Origin secure();

    /** Refuses new connections and waits, no longer than configured, for the requests in flight. */
    void drain();

    /** True from the start of {@link #drain}. */
    boolean draining();

    /** How many connections are open. */
    int connections();
}
