package dev.wabi.dispatcher.filters;

import javax.servlet.Filter;
import org.jspecify.annotations.Nullable;

/** Wabi's filters by the names that Tomcat has for its own of the same job. */
public final class TomcatFilters {
    private TomcatFilters() {}

    /** Null for any other class name. */
    public static @Nullable Filter create(String className) {
        return switch (className) {
            case "org.apache.catalina.filters.HttpHeaderSecurityFilter" -> new SecurityHeadersFilter();
            case "org.apache.catalina.filters.SetCharacterEncodingFilter" -> new RequestEncodingFilter();
            case "org.apache.catalina.filters.RequestDumperFilter" -> new RequestLogFilter();
            default -> null;
        };
    }
}
