package dev.wabi.api.http;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;
import org.osgi.framework.Constants;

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

    /**
     * The properties by which the Http Service and the whiteboard's runtime say whose they are and where they listen.
     *
     * @param endpoint null while the address is not known
     */
    static Map<String, Object> serviceProperties(@Nullable HttpEndpoint endpoint) {
        Map<String, Object> properties = new HashMap<>(Map.of(Constants.SERVICE_VENDOR, "Wabi"));
        List<String> urls = new ArrayList<>();
        if (endpoint != null) {
            Stream.of(endpoint.plain(), endpoint.secure())
                    .filter(Objects::nonNull)
                    .forEach(origin -> {
                        urls.add(origin.url() + "/");
                        properties.put(
                                "org.osgi.service.http.port" + (origin.secure() ? ".secure" : ""),
                                Integer.toString(origin.port()));
                    });
        }
        properties.put("osgi.http.endpoint", urls.isEmpty() ? new String[] {"/"} : urls.toArray(String[]::new));
        return properties;
    }
}
