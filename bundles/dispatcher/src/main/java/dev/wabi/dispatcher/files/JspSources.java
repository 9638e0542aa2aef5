package dev.wabi.dispatcher.files;

import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.ServletMapping;
import dev.wabi.api.descriptor.UrlPattern;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.dispatcher.context.RoutingTable;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Tells which files are JSP, so that no mapping or dispatch sends their source as a static file. */
public final class JspSources {
    public static final List<String> USUAL_PATTERNS = List.of("*.jsp", "*.jspx");

    private final List<UrlPattern> declared;

    public JspSources(WebDescriptor descriptor) {
        Stream<String> jspFiles =
                descriptor.servlets().stream().map(ServletDefinition::jspFile).filter(Objects::nonNull);
        Set<String> engines = new HashSet<>(Set.of(RoutingTable.JSP_SERVLET));
        descriptor.servlets().stream()
                .filter(servlet -> "org.apache.jasper.servlet.JspServlet".equals(servlet.className()))
                .forEach(servlet -> engines.add(servlet.name()));
        Stream<String> mapped = descriptor.servletMappings().stream()
                .filter(mapping -> engines.contains(mapping.servletName()))
                .map(ServletMapping::urlPattern);
        // Under a pattern for a whole folder, a narrower mapping to the default servlet means static files.
        this.declared = Stream.of(descriptor.jsp().urlPatterns().stream(), jspFiles, mapped)
                .flatMap(Function.identity())
                .map(UrlPattern::parse)
                .filter(pattern ->
                        pattern.kind() == UrlPattern.Kind.EXACT || pattern.kind() == UrlPattern.Kind.EXTENSION)
                .toList();
    }

    public boolean isPage(String path) {
        for (UrlPattern pattern : declared) {
            if (pattern.matches(path)) {
                return true;
            }
        }
        return endsWith(path, ".jsp") || endsWith(path, ".jspx");
    }

    /** Pages, and the fragments that pages may include but clients may not read. */
    boolean isSource(String path) {
        return isPage(path) || endsWith(path, ".jspf");
    }

    private static boolean endsWith(String path, String extension) {
        return path.regionMatches(true, path.length() - extension.length(), extension, 0, extension.length());
    }
}
