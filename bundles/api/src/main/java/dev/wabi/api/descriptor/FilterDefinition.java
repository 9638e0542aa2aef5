package dev.wabi.api.descriptor;

import java.util.Map;

/** A {@code <filter>}. */
public record FilterDefinition(String name, String className, Map<String, String> initParams, int line) {
    public FilterDefinition {
        initParams = Copies.ordered(initParams);
    }
}
