package dev.wabi.dispatcher.filters;

import java.util.Enumeration;
import java.util.HashMap;
import java.util.Map;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;

/** The init parameters of a filter. A misspelt name or value fails the start, since it could weaken a protection. */
final class FilterParameters {
    private final Map<String, String> unread = new HashMap<>();

    FilterParameters(FilterConfig config) {
        for (Enumeration<?> names = config.getInitParameterNames(); names.hasMoreElements(); ) {
            String name = (String) names.nextElement();
            unread.put(name, config.getInitParameter(name));
        }
    }

    /** @param values a pattern of those that are allowed, in any letter case */
    String take(String name, String values, String fallback) throws ServletException {
        String value = unread.remove(name);
        if (value != null && !value.matches("(?i)" + values)) {
            throw new ServletException("The parameter " + name + " cannot be '" + value + "'");
        }
        return value == null ? fallback : value;
    }

    boolean takeFlag(String name, boolean fallback) throws ServletException {
        return Boolean.parseBoolean(take(name, "true|false", String.valueOf(fallback)));
    }

    void requireAllTaken() throws ServletException {
        if (!unread.isEmpty()) {
            throw new ServletException("It has no parameter " + String.join(" or ", unread.keySet()));
        }
    }
}
