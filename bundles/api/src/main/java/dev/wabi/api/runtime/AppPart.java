package dev.wabi.api.runtime;

import java.util.List;

/**
 * A servlet, filter or listener.
 *
 * @param origin {@code web.xml:LINE}, {@code container}, or the bundle that contributed it
 */
public record AppPart(String name, String className, List<String> mappings, String origin, String state) {
    public AppPart {
        mappings = List.copyOf(mappings);
    }

    /** Whether another bundle has contributed it. */
    public boolean isPlugin() {
        return origin.startsWith("bundle ");
    }
}
