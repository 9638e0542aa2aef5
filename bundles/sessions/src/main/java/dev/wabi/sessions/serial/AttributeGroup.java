package dev.wabi.sessions.serial;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Serialised attributes: one by itself, or several that share objects.
 *
 * @param apart each attribute's value, by name
 * @param together the values in one array in that order, which keeps what they share; empty for a single attribute
 */
@SuppressWarnings("ArrayRecordComponent")
public record AttributeGroup(Map<String, byte[]> apart, byte[] together) {
    static final byte[] NOTHING = {};

    /** If any attribute is left out, the others get a copy each of what they shared. */
    public AttributeGroup without(Predicate<String> unwanted) {
        Map<String, byte[]> rest = new LinkedHashMap<>(apart);
        return rest.keySet().removeIf(unwanted) ? new AttributeGroup(rest, NOTHING) : this;
    }
}
