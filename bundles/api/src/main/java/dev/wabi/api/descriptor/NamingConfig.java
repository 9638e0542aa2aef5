package dev.wabi.api.descriptor;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the app expects in {@code java:comp/env}, and what it brings for that itself. */
public record NamingConfig(List<EnvEntry> entries, List<ResourceRef> resources, List<ResourceDefinition> definitions) {
    public static final NamingConfig NONE = new NamingConfig(List.of(), List.of());

    public NamingConfig {
        entries = List.copyOf(entries);
        resources = List.copyOf(resources);
        definitions = List.copyOf(definitions);
    }

    public NamingConfig(List<EnvEntry> entries, List<ResourceRef> resources) {
        this(entries, resources, List.of());
    }

    /** An {@code <env-entry>}, or an {@code <Environment>} of context.xml. */
    public record EnvEntry(
            String name, @Nullable String type, @Nullable String value, int line, String file) {
        public EnvEntry(String name, @Nullable String type, @Nullable String value, int line) {
            this(name, type, value, line, "web.xml");
        }
    }

    /** A {@code <resource-ref>} or {@code <resource-env-ref>}. */
    public record ResourceRef(String name, @Nullable String type, int line) {}

    /**
     * A resource that is made for the app, and closed with it, unless the operator supplies one of that name.
     *
     * @param factory the class of the ObjectFactory, for {@link Kind#FACTORY}
     * @param shared whether each lookup gives the same object
     * @param origin the file and line, for messages
     */
    public record ResourceDefinition(
            String name,
            Kind kind,
            String type,
            @Nullable String factory,
            Map<String, String> properties,
            boolean shared,
            @Nullable String closeMethod,
            String origin) {
        public ResourceDefinition {
            properties = Copies.ordered(properties);
        }

        /** How the resource is made from its properties. */
        public enum Kind {
            /** A pooled DataSource; they are the keys of a file in {@code etc/datasources/}. */
            POOL,
            /** An instance of the type; they go to its setters. */
            BEAN,
            /** A {@code javax.mail.Session}; they are its properties, and its password. */
            MAIL_SESSION,
            /** What an ObjectFactory makes of a Reference that has them as its addresses. */
            FACTORY
        }

        /** Without the properties, which may hold a password. */
        @Override
        public String toString() {
            return "the resource " + name + " (" + origin + ")";
        }
    }
}
