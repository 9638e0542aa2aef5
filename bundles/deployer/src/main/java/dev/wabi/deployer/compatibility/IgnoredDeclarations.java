package dev.wabi.deployer.compatibility;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.descriptor.FilterMapping;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.descriptor.DescriptorOutline;
import dev.wabi.deployer.descriptor.DescriptorReader;
import dev.wabi.deployer.scan.AppFiles;
import dev.wabi.deployer.scan.AppScan;
import dev.wabi.deployer.scan.AppScan.Annotated;
import dev.wabi.deployer.scan.AppScan.Initializer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What an app declares outside web.xml, sorted by what is lost without it. Each text is the name of one thing. */
final class IgnoredDeclarations {
    private final List<String> guards = new ArrayList<>();
    private final List<String> content = new ArrayList<>();
    private final List<String> others = new ArrayList<>();
    private final WebDescriptor descriptor;
    private boolean needsServlet3;

    IgnoredDeclarations(AppFiles app, WebDescriptor descriptor, AppScan scan, ApiLevel running) throws IOException {
        this.descriptor = descriptor;
        scan.annotated().stream()
                .filter(annotated -> !isRepeatedInWebXml(annotated))
                .filter(annotated -> running == ApiLevel.SERVLET_2_4
                        || !annotated.annotation().startsWith("javax.annotation."))
                .collect(Collectors.groupingBy(Annotated::simpleName, TreeMap::new, Collectors.toList()))
                .forEach(this::sortAnnotation);
        scan.initializers().forEach(this::sortInitializer);
        scan.fragments()
                .forEach(fragment -> sortDescriptor("the web fragment of " + fragment.source(), fragment.outline()));
        needsServlet3 |= !guards.isEmpty();
        if (!scan.resourceJars().isEmpty()) {
            content.add("the files in META-INF/resources of " + Compatibility.examples(scan.resourceJars(), ", "));
        }
        Path tomcatDescriptor = app.documents().resolve(AppFiles.TOMCAT_DESCRIPTOR);
        if (Files.isRegularFile(tomcatDescriptor)) {
            try (InputStream in = Files.newInputStream(tomcatDescriptor)) {
                sortDescriptor(
                        AppFiles.TOMCAT_DESCRIPTOR + ", whose elements belong in web.xml",
                        DescriptorOutline.of(in.readNBytes(DescriptorReader.DEFAULT_MAX_BYTES)));
            }
        }
    }

    /** What may restrict access. */
    List<String> guards() {
        return guards;
    }

    /** What would answer requests. */
    List<String> content() {
        return content;
    }

    List<String> others() {
        return others;
    }

    /** What only a library brings along does not raise the level, unless it guards. */
    ApiLevel needed() {
        return needsServlet3 ? ApiLevel.SERVLET_3 : ApiLevel.SERVLET_2_4;
    }

    private void sortAnnotation(String name, List<Annotated> uses) {
        String thing = "@" + name + " on "
                + Compatibility.examples(
                        uses.stream().map(Annotated::className).distinct().toList(), ", ");
        switch (name) {
            case "WebFilter", "ServletSecurity" -> guards.add(thing);
            case "WebServlet" -> content.add(thing);
            case "ServerEndpoint" -> content.add("the WebSocket endpoints, " + thing);
            default -> others.add(thing);
        }
        needsServlet3 |= uses.stream().anyMatch(use -> use.annotation().startsWith("javax.servlet.") && !use.isInJar());
    }

    /** An app that is meant for old and new containers says the same in both ways. */
    private boolean isRepeatedInWebXml(Annotated annotated) {
        String className = annotated.className();
        List<String> patterns = Stream.concat(
                        annotated.element("value").stream(), annotated.element("urlPatterns").stream())
                .toList();
        return switch (annotated.simpleName()) {
            case "WebListener" ->
                descriptor.listeners().stream()
                        .anyMatch(listener -> listener.className().equals(className));
            case "WebServlet" ->
                descriptor.servlets().stream()
                        .filter(servlet -> className.equals(servlet.className()))
                        .flatMap(servlet -> descriptor.servletMappings().stream()
                                .filter(mapping -> mapping.servletName().equals(servlet.name())))
                        .map(mapping -> mapping.urlPattern())
                        .toList()
                        .containsAll(patterns);
            case "WebFilter" -> isFilterRepeated(annotated, patterns);
            default -> false;
        };
    }

    private boolean isFilterRepeated(Annotated filter, List<String> patterns) {
        // Under the same name, the mappings of web.xml replace those of the annotation (Servlet 3.0, 8.2.3).
        if (isMapped(filter.element("filterName").stream().findFirst().orElse(filter.className()))) {
            return true;
        }
        List<FilterMapping> mappings = descriptor.filters().stream()
                .filter(declared -> declared.className().equals(filter.className()))
                .flatMap(declared -> descriptor.filterMappings().stream()
                        .filter(mapping -> mapping.filterName().equals(declared.name())))
                .toList();
        List<String> dispatchers =
                filter.element("dispatcherTypes").isEmpty() ? List.of("REQUEST") : filter.element("dispatcherTypes");
        return dispatchers.stream()
                .filter(dispatcher -> !dispatcher.equals("ASYNC"))
                .allMatch(dispatcher -> {
                    List<FilterMapping> applying = mappings.stream()
                            .filter(mapping -> mapping.dispatchers().stream()
                                    .anyMatch(type -> type.name().equals(dispatcher)))
                            .toList();
                    List<String> mapped = applying.stream()
                            .flatMap(mapping -> mapping.urlPatterns().stream())
                            .toList();
                    return mapped.contains("/*")
                            || (mapped.containsAll(patterns)
                                    && applying.stream()
                                            .flatMap(mapping -> mapping.servletNames().stream())
                                            .toList()
                                            .containsAll(filter.element("servletNames")));
                });
    }

    private boolean isMapped(String filterName) {
        return descriptor.filterMappings().stream()
                .anyMatch(mapping -> mapping.filterName().equals(filterName));
    }

    private void sortInitializer(Initializer initializer) {
        String thing = "the initializer " + initializer.className();
        if (initializer.users().isEmpty()) {
            others.add(thing + " of " + initializer.source());
            return;
        }
        if (!initializer.users().equals(List.of(initializer.className()))) {
            thing += ", which starts " + Compatibility.examples(initializer.users(), ", ");
        }
        // JAX-RS and JSF have initializers that do nothing more for an app whose web.xml declares their servlet.
        boolean isOnlyStart = descriptor.servletMappings().isEmpty()
                && descriptor.filterMappings().isEmpty();
        (initializer.mayGuard() || isOnlyStart ? guards : others).add(thing);
    }

    private void sortDescriptor(String name, DescriptorOutline outline) {
        String thing = name + outline.elements().stream().collect(Collectors.joining(">, <", " (<", ">)"));
        if (!outline.fault().isEmpty()) {
            guards.add(name + " (it cannot be read: " + outline.fault() + ")");
        } else if (outline.elements().contains("security-constraint")
                || outline.elements().contains("deny-uncovered-http-methods")
                || !outline.mappedFilters().stream().allMatch(this::isMapped)) {
            guards.add(thing);
        } else if (!outline.elements().isEmpty()) {
            (outline.elements().contains("servlet-mapping") ? content : others).add(thing);
        }
    }
}
