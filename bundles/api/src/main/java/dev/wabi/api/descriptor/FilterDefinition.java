package dev.wabi.api.descriptor;

import java.util.Map;

/**
 * A {@code <filter>}.
 *
 * @param className on Servlet 4.0, empty if the app's code is to supply it
 * @param origin as for {@link ServletDefinition}
 */
public record FilterDefinition(
        String name,
        String className,
        Map<String, String> initParams,
        int line,
        String origin,
        boolean asyncSupported) {
    public FilterDefinition {
        initParams = Copies.ordered(initParams);
    }

    public FilterDefinition(String name, String className, Map<String, String> initParams, int line) {
        this(name, className, initParams, line, Origins.ofLine(line), false);
    }
}
