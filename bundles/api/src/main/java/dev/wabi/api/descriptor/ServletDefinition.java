package dev.wabi.api.descriptor;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A {@code <servlet>}, which has a class or a JSP file.
 *
 * @param loadOnStartup negative if the servlet is loaded on first use
 * @param roleLinks from the role name that the code uses to the app's role
 */
public record ServletDefinition(
        String name,
        @Nullable String className,
        @Nullable String jspFile,
        Map<String, String> initParams,
        int loadOnStartup,
        @Nullable String runAs,
        Map<String, String> roleLinks,
        int line) {
    public ServletDefinition {
        initParams = Copies.ordered(initParams);
        roleLinks = Map.copyOf(roleLinks);
    }

    /** A servlet that no descriptor declares, loaded on first use. */
    public static ServletDefinition of(String name, String className, Map<String, String> initParams) {
        return new ServletDefinition(name, className, null, initParams, -1, null, Map.of(), 0);
    }
}
