package dev.wabi.api.descriptor;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

final class Copies {
    private Copies() {}

    /** Unlike {@link Map#copyOf}, keeps the order in which the descriptor lists the entries. */
    static Map<String, String> ordered(Map<String, String> entries) {
        return Collections.unmodifiableMap(new LinkedHashMap<>(entries));
    }
}
