package dev.wabi.api.descriptor;

/** One URL pattern of a {@code <servlet-mapping>}. The name may be that of the container's default or jsp servlet. */
public record ServletMapping(String servletName, String urlPattern, int line) {}
