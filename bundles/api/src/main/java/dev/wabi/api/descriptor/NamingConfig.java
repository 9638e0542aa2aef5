package dev.wabi.api.descriptor;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the app expects in {@code java:comp/env}. */
public record NamingConfig(List<EnvEntry> entries, List<ResourceRef> resources) {
    public static final NamingConfig NONE = new NamingConfig(List.of(), List.of());

    public NamingConfig {
        entries = List.copyOf(entries);
        resources = List.copyOf(resources);
    }

    /** An {@code <env-entry>}. */
    public record EnvEntry(
            String name, @Nullable String type, @Nullable String value, int line) {}

    /** A {@code <resource-ref>} or {@code <resource-env-ref>}. */
    public record ResourceRef(String name, @Nullable String type, int line) {}
}
