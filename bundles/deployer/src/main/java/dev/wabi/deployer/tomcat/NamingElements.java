package dev.wabi.deployer.tomcat;

import dev.wabi.api.descriptor.NamingConfig;
import dev.wabi.api.descriptor.NamingConfig.EnvEntry;
import dev.wabi.api.descriptor.NamingConfig.ResourceDefinition;
import dev.wabi.api.descriptor.NamingConfig.ResourceDefinition.Kind;
import dev.wabi.api.descriptor.NamingConfig.ResourceRef;
import dev.wabi.api.descriptor.WebDescriptor;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Merges the parameters, entries and resources of context files with those of web.xml. */
final class NamingElements {
    private static final String DATA_SOURCE = "javax.sql.DataSource";
    private static final String POOL_FACTORY =
            "org\\.apache\\.(tomcat\\.dbcp|commons)\\.dbcp2?\\.BasicDataSourceFactory|" + PoolAttributes.TOMCAT_JDBC;

    private final WebDescriptor original;
    private final Map<String, String> settings;
    private final Map<String, String> parameters;
    private final Map<String, EnvEntry> entries = new LinkedHashMap<>();
    private final Set<String> valuedInWebXml;
    private final Map<String, ResourceRef> references = new LinkedHashMap<>();
    private final Map<String, ResourceDefinition> definitions = new LinkedHashMap<>();

    NamingElements(WebDescriptor original, Map<String, String> settings) {
        this.original = original;
        this.settings = settings;
        parameters = new LinkedHashMap<>(original.contextParams());
        original.naming().entries().forEach(entry -> entries.putIfAbsent(relative(entry.name()), entry));
        original.naming().resources().forEach(ref -> references.putIfAbsent(relative(ref.name()), ref));
        valuedInWebXml = original.naming().entries().stream()
                .filter(entry -> entry.value() != null)
                .map(entry -> relative(entry.name()))
                .collect(Collectors.toSet());
    }

    WebDescriptor descriptor() {
        return original.with(
                parameters,
                new NamingConfig(
                        List.copyOf(entries.values()),
                        List.copyOf(references.values()),
                        List.copyOf(definitions.values())));
    }

    /** Tomcat's {@code override} says whether web.xml may override the value. */
    void addParameter(ContextElement element) {
        boolean yields = element.takeFlag("override").orElse(true);
        element.takeRequired("name")
                .ifPresent(name -> element.takeRequired("value").ifPresent(value -> {
                    if (!yields || !original.contextParams().containsKey(name)) {
                        parameters.put(name, value);
                    }
                    element.ignoreRest("it has name, value and override");
                }));
    }

    void addEntry(ContextElement element) {
        boolean yields = element.takeFlag("override").orElse(true);
        element.takeRequired("name").map(NamingElements::relative).ifPresent(name -> {
            String type = element.take("type")
                    .orElseGet(() -> Optional.ofNullable(entries.get(name))
                            .map(EnvEntry::type)
                            .orElse(String.class.getName()));
            String value = element.take("value").orElse(null);
            if (!yields || !valuedInWebXml.contains(name)) {
                entries.put(name, new EnvEntry(name, type, value, element.line(), element.file()));
            }
            element.ignoreRest("it has name, type, value and override");
        });
    }

    void addLink(ContextElement element) {
        element.takeRequired("name").map(NamingElements::relative).ifPresent(name -> {
            String type = element.take("type").orElse(null);
            definitions.remove(name);
            references.putIfAbsent(name, new ResourceRef(name, type, element.line()));
            settings.put("resource." + name, element.take("global").orElse(name));
            if (type != null && !type.equals(DATA_SOURCE)) {
                element.warn("of global resources Wabi has only data sources; give " + name + " a value by env." + name
                        + " in the app's settings, or publish it as an OSGi service");
            }
            element.ignoreRest("the file in etc/datasources/ decides all about the data source");
        });
    }

    void addResource(ContextElement element) {
        element.takeRequired("name").map(NamingElements::relative).ifPresent(name -> {
            String type = element.take("type")
                    .orElseGet(() -> Optional.ofNullable(references.get(name))
                            .map(ResourceRef::type)
                            .orElse(Object.class.getName()));
            String factory = element.take("factory").orElse(null);
            Kind kind = kindOf(type, factory);
            if (kind == null) {
                element.warn("the resource " + name + " is not made, as Wabi has no "
                        + (factory == null ? "factory for a " + type : factory)
                        + "; name an ObjectFactory of the app as its factory, or publish it as an OSGi service");
                return;
            }
            boolean shared = element.takeFlag("singleton").orElse(true);
            String closeMethod = element.take("closeMethod").orElse(null);
            if (kind != Kind.FACTORY) {
                List.of("auth", "scope", "description", "forceString").forEach(element::take);
            }
            Map<String, String> properties =
                    kind == Kind.POOL ? PoolAttributes.translate(element, factory) : element.takeRest();
            String origin = element.file() + " line " + element.line();
            settings.remove("resource." + name);
            definitions.put(
                    name, new ResourceDefinition(name, kind, type, factory, properties, shared, closeMethod, origin));
        });
    }

    private static @Nullable Kind kindOf(String type, @Nullable String factory) {
        if (factory == null) {
            return type.equals(DATA_SOURCE) ? Kind.POOL : type.equals("javax.mail.Session") ? Kind.MAIL_SESSION : null;
        }
        if (factory.matches(POOL_FACTORY)) {
            return type.equals("javax.sql.XADataSource") ? null : Kind.POOL;
        }
        return switch (factory) {
            case "org.apache.naming.factory.BeanFactory" -> Kind.BEAN;
            case "org.apache.naming.factory.MailSessionFactory" -> Kind.MAIL_SESSION;
            default -> factory.matches("org\\.apache\\.(naming|catalina|tomcat)\\..*") ? null : Kind.FACTORY;
        };
    }

    private static String relative(String name) {
        return name.replaceFirst("^java:comp/env/", "");
    }
}
