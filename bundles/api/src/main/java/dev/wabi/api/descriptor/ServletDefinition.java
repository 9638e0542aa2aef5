package dev.wabi.api.descriptor;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A {@code <servlet>}, which has a class or a JSP file. On Servlet 4.0 it may have neither until the app's code
 * completes it. The start adds what its class says with RunAs, DeclareRoles, ServletSecurity and MultipartConfig.
 *
 * @param loadOnStartup negative if the servlet is loaded on first use
 * @param roleLinks from the role name that the code uses to the app's role
 * @param origin where it was declared, for messages and the console: {@code web.xml:12}, a fragment's file and line,
 *     an annotation, or the code that added it
 * @param enabled if not, it is never loaded, and its paths answer 404
 */
public record ServletDefinition(
        String name,
        @Nullable String className,
        @Nullable String jspFile,
        Map<String, String> initParams,
        int loadOnStartup,
        @Nullable String runAs,
        Map<String, String> roleLinks,
        int line,
        String origin,
        boolean asyncSupported,
        boolean enabled,
        @Nullable Multipart multipart) {
    public ServletDefinition {
        initParams = Copies.ordered(initParams);
        roleLinks = Map.copyOf(roleLinks);
    }

    public ServletDefinition(
            String name,
            @Nullable String className,
            @Nullable String jspFile,
            Map<String, String> initParams,
            int loadOnStartup,
            @Nullable String runAs,
            Map<String, String> roleLinks,
            int line) {
        this(
                name,
                className,
                jspFile,
                initParams,
                loadOnStartup,
                runAs,
                roleLinks,
                line,
                Origins.ofLine(line),
                false,
                true,
                null);
    }

    /** A servlet that no descriptor declares, loaded on first use. */
    public static ServletDefinition of(String name, String className, Map<String, String> initParams) {
        return new ServletDefinition(name, className, null, initParams, -1, null, Map.of(), 0);
    }

    public ServletDefinition withAsyncSupported(boolean supported) {
        return new ServletDefinition(
                name,
                className,
                jspFile,
                initParams,
                loadOnStartup,
                runAs,
                roleLinks,
                line,
                origin,
                supported,
                enabled,
                multipart);
    }

    public ServletDefinition withRunAs(@Nullable String role) {
        return new ServletDefinition(
                name,
                className,
                jspFile,
                initParams,
                loadOnStartup,
                role,
                roleLinks,
                line,
                origin,
                asyncSupported,
                enabled,
                multipart);
    }

    /**
     * A {@code <multipart-config>}. Sizes are in bytes, and a negative limit is none.
     *
     * @param location the folder for files; one that is not absolute starts at the app's temporary folder
     * @param fileSizeThreshold a larger part is kept on disk
     */
    public record Multipart(String location, long maxFileSize, long maxRequestSize, int fileSizeThreshold) {}
}
