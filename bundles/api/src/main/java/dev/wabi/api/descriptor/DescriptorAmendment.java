package dev.wabi.api.descriptor;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A descriptor in the making, which is as its original but for the parts that are given. */
public final class DescriptorAmendment {
    private final WebDescriptor original;
    private List<FilterDefinition> filters;
    private List<FilterMapping> filterMappings;
    private List<ServletDefinition> servlets;
    private List<ServletMapping> servletMappings;
    private SecurityConfig security;
    private @Nullable Integer sessionTimeoutMinutes;
    private @Nullable String requestEncoding;
    private @Nullable String responseEncoding;

    DescriptorAmendment(WebDescriptor original) {
        this.original = original;
        filters = original.filters();
        filterMappings = original.filterMappings();
        servlets = original.servlets();
        servletMappings = original.servletMappings();
        security = original.security();
        sessionTimeoutMinutes = original.sessionTimeoutMinutes();
        requestEncoding = original.requestEncoding();
        responseEncoding = original.responseEncoding();
    }

    public DescriptorAmendment filters(List<FilterDefinition> definitions, List<FilterMapping> mappings) {
        filters = definitions;
        filterMappings = mappings;
        return this;
    }

    public DescriptorAmendment servlets(List<ServletDefinition> definitions, List<ServletMapping> mappings) {
        servlets = definitions;
        servletMappings = mappings;
        return this;
    }

    public DescriptorAmendment security(SecurityConfig config) {
        security = config;
        return this;
    }

    public DescriptorAmendment sessionTimeoutMinutes(int minutes) {
        sessionTimeoutMinutes = minutes;
        return this;
    }

    public DescriptorAmendment requestEncoding(@Nullable String name) {
        requestEncoding = name;
        return this;
    }

    public DescriptorAmendment responseEncoding(@Nullable String name) {
        responseEncoding = name;
        return this;
    }

    public WebDescriptor build() {
        return new WebDescriptor(
                original.version(),
                original.displayName(),
                original.distributable(),
                original.metadataComplete(),
                original.contextParams(),
                original.listeners(),
                filters,
                filterMappings,
                servlets,
                servletMappings,
                sessionTimeoutMinutes,
                original.mimeTypes(),
                original.welcomeFiles(),
                original.errorPages(),
                original.localeEncodings(),
                original.jsp(),
                security,
                original.naming(),
                requestEncoding,
                responseEncoding,
                original.injection(),
                original.pluggability());
    }
}
