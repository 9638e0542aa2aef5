package dev.wabi.servlet4.registration;

import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.ServletMapping;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.servlet.Servlet;
import javax.servlet.ServletRegistration;
import org.jspecify.annotations.Nullable;

/** An app's servlets and their URL patterns. The container's own give way to the app's, by name and by pattern. */
public final class RegisteredServlets {
    private final RegistrationPhase phase;
    private final Map<String, RegisteredServlet> byName = new LinkedHashMap<>();
    private final Map<String, ServletMapping> byPattern = new LinkedHashMap<>();
    private final Map<String, ServletDefinition> containerServlets = new HashMap<>();
    private final Map<String, String> containerPatterns = new LinkedHashMap<>();
    private final Set<String> constrainedPatterns = new HashSet<>();

    RegisteredServlets(RegistrationPhase phase) {
        this.phase = phase;
    }

    /** @param table has the container's servlets too */
    void declare(WebDescriptor descriptor, RoutingTable table) {
        descriptor.servlets().forEach(this::register);
        descriptor.servletMappings().forEach(mapping -> byPattern.putIfAbsent(mapping.urlPattern(), mapping));
        descriptor.security().constraints().forEach(constraint -> constrainedPatterns.addAll(constraint.urlPatterns()));
        for (ManagedServlet servlet : table.servlets()) {
            if (!byName.containsKey(servlet.name())) {
                containerServlets.put(servlet.name(), servlet.definition());
                register(servlet.definition());
            }
        }
        table.byPattern().forEach((pattern, servlet) -> containerPatterns.put(pattern, servlet.name()));
    }

    /** Null if the app has a complete servlet of this name. */
    public ServletRegistration.@Nullable Dynamic add(
            @Nullable String name, @Nullable String className, @Nullable Servlet instance, @Nullable String jspFile) {
        if (name == null || name.isEmpty()) {
            throw new IllegalArgumentException("A servlet needs a name");
        }
        phase.change();
        RegisteredServlet servlet = byName.get(name);
        if (servlet == null || containerServlets.remove(name) != null) {
            servlet = register(new ServletDefinition(
                    name, null, null, Map.of(), -1, null, Map.of(), 0, CallingCode.origin(), false, true, null));
        } else if (!servlet.isPreliminary()) {
            return null;
        }
        servlet.complete(className, instance, jspFile);
        return servlet;
    }

    public Map<String, ServletRegistration> registrations() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(byName));
    }

    Collection<RegisteredServlet> all() {
        return byName.values();
    }

    @Nullable
    Servlet instance(String name) {
        RegisteredServlet servlet = byName.get(name);
        return servlet == null ? null : servlet.instance();
    }

    /** Those of the container are left out unless the app has changed them. */
    List<ServletDefinition> definitions() {
        return byName.values().stream()
                .map(RegisteredServlet::definition)
                .filter(definition -> !definition.equals(containerServlets.get(definition.name())))
                .toList();
    }

    List<ServletMapping> mappings() {
        return List.copyOf(byPattern.values());
    }

    /** Maps all of the patterns, or else returns those that belong to other servlets. */
    Set<String> map(String servlet, List<String> patterns, String origin) {
        Set<String> conflicts = new LinkedHashSet<>(patterns);
        conflicts.removeIf(pattern -> !byPattern.containsKey(pattern)
                || byPattern.get(pattern).servletName().equals(servlet));
        if (conflicts.isEmpty()) {
            patterns.forEach(
                    pattern -> byPattern.putIfAbsent(pattern, new ServletMapping(servlet, pattern, 0, origin)));
        }
        return conflicts;
    }

    Set<String> patternsOf(String servlet) {
        Map<String, String> owners = new LinkedHashMap<>(containerPatterns);
        byPattern.forEach((pattern, mapping) -> owners.put(pattern, mapping.servletName()));
        owners.values().removeIf(owner -> !owner.equals(servlet));
        return new LinkedHashSet<>(owners.keySet());
    }

    /** A constraint in the descriptor on the very pattern overrules the servlet's own (Servlet 4.0, 13.4.1). */
    boolean hasDeclaredConstraint(String pattern) {
        return constrainedPatterns.contains(pattern);
    }

    private RegisteredServlet register(ServletDefinition definition) {
        RegisteredServlet servlet = new RegisteredServlet(phase, this, definition);
        byName.put(definition.name(), servlet);
        return servlet;
    }
}
