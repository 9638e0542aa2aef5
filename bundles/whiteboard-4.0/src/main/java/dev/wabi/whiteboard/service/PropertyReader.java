package dev.wabi.whiteboard.service;

import static java.util.Objects.requireNonNullElse;
import static org.osgi.service.http.runtime.dto.DTOConstants.FAILURE_REASON_VALIDATION_FAILED;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Filter;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** Reads a service's properties by their types. It goes on after a fault, so that a failure DTO has all the rest. */
final class PropertyReader {
    private final ServiceReference<?> reference;
    private final List<String> faults = new ArrayList<>();
    private final List<String> ignored = new ArrayList<>();

    PropertyReader(ServiceReference<?> reference) {
        this.reference = reference;
    }

    /** What keeps the service from being used; null if nothing does. */
    @Nullable
    Rejection rejection() {
        return faults.isEmpty() ? null : new Rejection(FAILURE_REASON_VALIDATION_FAILED, String.join("; ", faults));
    }

    /** The values in whose place the default is taken, a sentence each. */
    List<String> ignored() {
        return List.copyOf(ignored);
    }

    void require(boolean condition, String key, String expected) {
        if (!condition) {
            faults.add(describe(key, expected));
        }
    }

    @Nullable
    String text(String key) {
        Object value = reference.getProperty(key);
        require(value == null || value instanceof String, key, "a String");
        return value instanceof String text ? text : null;
    }

    /** A property of the type String+. Its values are not stripped, since the empty one is a pattern. */
    List<String> texts(String key, Predicate<String> isValid, String expected) {
        Object value = reference.getProperty(key);
        List<?> values = value instanceof Object[] array
                ? Arrays.asList(array)
                : value instanceof Collection<?> many
                        ? new ArrayList<>(many)
                        : Stream.ofNullable(value).toList();
        require(values.stream().allMatch(each -> each instanceof String text && isValid.test(text)), key, expected);
        return values.stream()
                .filter(String.class::isInstance)
                .map(String.class::cast)
                .distinct()
                .toList();
    }

    boolean flag(String key) {
        String value = String.valueOf(requireNonNullElse(reference.getProperty(key), false));
        if (!value.matches("(?i)true|false")) {
            ignored.add(describe(key, "true or false"));
        }
        return Boolean.parseBoolean(value);
    }

    long number(String key, long otherwise) {
        try {
            return Long.parseLong(String.valueOf(requireNonNullElse(reference.getProperty(key), otherwise))
                    .strip());
        } catch (NumberFormatException invalid) {
            ignored.add(describe(key, "a whole number"));
            return otherwise;
        }
    }

    @Nullable
    Filter filter(String key) {
        String text = text(key);
        try {
            return text == null ? null : FrameworkUtil.createFilter(text);
        } catch (InvalidSyntaxException invalid) {
            require(false, key, "an LDAP filter");
            return null;
        }
    }

    Map<String, String> initParams(String prefix) {
        Map<String, String> params = new TreeMap<>();
        for (String key : reference.getPropertyKeys()) {
            if (key.startsWith(prefix) && reference.getProperty(key) instanceof String value) {
                params.put(key.substring(prefix.length()), value);
            } else if (key.startsWith(prefix)) {
                ignored.add(describe(key, "a String"));
            }
        }
        return Collections.unmodifiableMap(params);
    }

    private String describe(String key, String expected) {
        Object value = reference.getProperty(key);
        String shown = value instanceof Object[] array ? Arrays.toString(array) : String.valueOf(value);
        String found = value == null ? "missing" : value instanceof String ? '"' + shown + '"' : shown;
        return key + " is " + found + ", and must be " + expected;
    }
}
