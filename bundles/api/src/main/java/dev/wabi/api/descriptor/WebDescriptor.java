package dev.wabi.api.descriptor;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A whole deployment descriptor; on Servlet 4.0, with the app's fragments and annotations merged into it.
 *
 * @param version such as {@code 2.4}, which on Servlet 4.0 is the context's effective version
 * @param sessionTimeoutMinutes null if the descriptor leaves it to the container
 * @param mimeTypes by lower-case extension, without the dot
 * @param welcomeFiles without a leading slash; null if the descriptor leaves them to the container
 * @param localeEncodings by locale as {@link java.util.Locale#toString} spells it
 * @param requestEncoding for requests that name none
 * @param responseEncoding for responses that are given none
 */
public record WebDescriptor(
        String version,
        @Nullable String displayName,
        boolean distributable,
        boolean metadataComplete,
        Map<String, String> contextParams,
        List<ListenerDefinition> listeners,
        List<FilterDefinition> filters,
        List<FilterMapping> filterMappings,
        List<ServletDefinition> servlets,
        List<ServletMapping> servletMappings,
        @Nullable Integer sessionTimeoutMinutes,
        Map<String, String> mimeTypes,
        @Nullable List<String> welcomeFiles,
        List<ErrorPage> errorPages,
        Map<String, String> localeEncodings,
        JspConfig jsp,
        SecurityConfig security,
        NamingConfig naming,
        @Nullable String requestEncoding,
        @Nullable String responseEncoding,
        InjectionConfig injection,
        Pluggability pluggability) {
    /** What holds for an app without a web.xml. */
    public static final WebDescriptor EMPTY = new WebDescriptor(
            "2.4",
            null,
            false,
            false,
            Map.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            null,
            Map.of(),
            null,
            List.of(),
            Map.of(),
            JspConfig.NONE,
            SecurityConfig.NONE,
            NamingConfig.NONE);

    public WebDescriptor {
        contextParams = Copies.ordered(contextParams);
        listeners = List.copyOf(listeners);
        filters = List.copyOf(filters);
        filterMappings = List.copyOf(filterMappings);
        servlets = List.copyOf(servlets);
        servletMappings = List.copyOf(servletMappings);
        mimeTypes = Map.copyOf(mimeTypes);
        welcomeFiles = welcomeFiles == null ? null : List.copyOf(welcomeFiles);
        errorPages = List.copyOf(errorPages);
        localeEncodings = Map.copyOf(localeEncodings);
    }

    /** With none of what Servlet 2.5 and later add. */
    public WebDescriptor(
            String version,
            @Nullable String displayName,
            boolean distributable,
            boolean metadataComplete,
            Map<String, String> contextParams,
            List<ListenerDefinition> listeners,
            List<FilterDefinition> filters,
            List<FilterMapping> filterMappings,
            List<ServletDefinition> servlets,
            List<ServletMapping> servletMappings,
            @Nullable Integer sessionTimeoutMinutes,
            Map<String, String> mimeTypes,
            @Nullable List<String> welcomeFiles,
            List<ErrorPage> errorPages,
            Map<String, String> localeEncodings,
            JspConfig jsp,
            SecurityConfig security,
            NamingConfig naming) {
        this(
                version,
                displayName,
                distributable,
                metadataComplete,
                contextParams,
                listeners,
                filters,
                filterMappings,
                servlets,
                servletMappings,
                sessionTimeoutMinutes,
                mimeTypes,
                welcomeFiles,
                errorPages,
                localeEncodings,
                jsp,
                security,
                naming,
                null,
                null,
                InjectionConfig.NONE,
                Pluggability.NONE);
    }

    /** A copy with the parts that can be set from outside web.xml. */
    public WebDescriptor with(Map<String, String> otherParams, NamingConfig otherNaming) {
        return new WebDescriptor(
                version,
                displayName,
                distributable,
                metadataComplete,
                otherParams,
                listeners,
                filters,
                filterMappings,
                servlets,
                servletMappings,
                sessionTimeoutMinutes,
                mimeTypes,
                welcomeFiles,
                errorPages,
                localeEncodings,
                jsp,
                security,
                otherNaming,
                requestEncoding,
                responseEncoding,
                injection,
                pluggability);
    }

    /** Starts a copy with other values for the parts that an app's code can change. */
    public DescriptorAmendment amend() {
        return new DescriptorAmendment(this);
    }
}
