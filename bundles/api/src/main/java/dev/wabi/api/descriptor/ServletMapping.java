package dev.wabi.api.descriptor;

/**
 * One URL pattern of a {@code <servlet-mapping>}. The name may be that of the container's default or jsp servlet.
 *
 * @param origin as for {@link ServletDefinition}
 */
public record ServletMapping(String servletName, String urlPattern, int line, String origin) {
    public ServletMapping(String servletName, String urlPattern, int line) {
        this(servletName, urlPattern, line, Origins.ofLine(line));
    }
}
