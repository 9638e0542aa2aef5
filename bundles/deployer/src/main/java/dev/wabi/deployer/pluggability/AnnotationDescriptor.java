package dev.wabi.deployer.pluggability;

import dev.wabi.deployer.descriptor.DescriptorReader;
import dev.wabi.deployer.descriptor.Finding;
import dev.wabi.deployer.descriptor.Location;
import dev.wabi.deployer.descriptor.XmlElement;
import dev.wabi.deployer.scan.AppScan.Annotated;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Writes what WebServlet, WebFilter and WebListener say (8.1) as the elements of a descriptor. */
final class AnnotationDescriptor {
    private static final String PACKAGE = "javax.servlet.annotation.";

    private final List<XmlElement> elements = new ArrayList<>();
    private final Map<String, String> classByName = new HashMap<>();
    private final List<XmlElement> descriptors;
    private final Consumer<Finding> findings;

    private AnnotationDescriptor(List<XmlElement> descriptors, Consumer<Finding> findings) {
        this.descriptors = descriptors;
        this.findings = findings;
    }

    /**
     * @param senior annotations that are described elsewhere, and whose names these cannot take
     * @param descriptors those that the result is to be merged into
     */
    static XmlElement of(
            List<Annotated> annotations,
            List<Annotated> senior,
            List<XmlElement> descriptors,
            Consumer<Finding> findings) {
        AnnotationDescriptor result = new AnnotationDescriptor(descriptors, findings);
        if (!senior.isEmpty() && !annotations.isEmpty()) {
            for (XmlElement element :
                    of(senior, List.of(), descriptors, reportedElsewhere -> {}).children()) {
                String className = element.text(element.name() + "-class");
                if (className != null) {
                    result.classByName.put(element.name() + " " + element.text(element.name() + "-name"), className);
                }
            }
        }
        for (Annotated annotated : annotations) {
            switch (annotated.annotation()) {
                case PACKAGE + "WebServlet" -> result.addServlet(annotated);
                case PACKAGE + "WebFilter" -> result.addFilter(annotated);
                case PACKAGE + "WebListener" ->
                    result.add(
                            annotated, "listener", texts(annotated, "listener-class", List.of(annotated.className())));
                default -> {
                    // The app's start reads the others from the loaded class.
                }
            }
        }
        return XmlElement.of(
                DescriptorReader.WEB_FRAGMENT,
                result.elements,
                descriptors.get(0).location());
    }

    private void addServlet(Annotated servlet) {
        String name = nameOf(servlet, "name");
        List<XmlElement> patterns = patterns(servlet);
        boolean isMentioned = descriptors.stream()
                .flatMap(descriptor -> descriptor.children().stream())
                .anyMatch(element -> name.equals(element.text("servlet-name")));
        if (!servlet.has("value") && !servlet.has("urlPatterns") && !isMentioned) {
            report(false, servlet, "it has no URL pattern, and is ignored");
        } else if (declare(servlet, "servlet", name) && !patterns.isEmpty()) {
            addMapping(servlet, "servlet", name, patterns);
        }
    }

    private void addFilter(Annotated filter) {
        String name = nameOf(filter, "filterName");
        List<XmlElement> targets = new ArrayList<>(patterns(filter));
        targets.addAll(texts(filter, "servlet-name", filter.element("servletNames")));
        if (declare(filter, "filter", name) && !targets.isEmpty()) {
            targets.addAll(texts(filter, "dispatcher", filter.element("dispatcherTypes")));
            addMapping(filter, "filter", name, targets);
        }
    }

    /** Returns false if another class has that name. */
    private boolean declare(Annotated annotated, String kind, String name) {
        String earlier = classByName.putIfAbsent(kind + " " + name, annotated.className());
        if (earlier != null) {
            report(
                    false,
                    annotated,
                    "%s has the %s name '%s' already, so it is ignored".formatted(earlier, kind, name));
            return false;
        }
        List<XmlElement> children = new ArrayList<>(texts(annotated, kind + "-name", List.of(name)));
        children.addAll(texts(annotated, kind + "-class", List.of(annotated.className())));
        children.addAll(texts(annotated, "load-on-startup", annotated.element("loadOnStartup")));
        children.addAll(texts(annotated, "async-supported", annotated.element("asyncSupported")));
        List<XmlElement> names = texts(annotated, "param-name", annotated.element("initParams.name"));
        List<XmlElement> values = texts(annotated, "param-value", annotated.element("initParams.value"));
        for (int i = 0; i < Math.min(names.size(), values.size()); i++) {
            children.add(XmlElement.of("init-param", List.of(names.get(i), values.get(i)), locationOf(annotated)));
        }
        add(annotated, kind, children);
        return true;
    }

    private void addMapping(Annotated annotated, String kind, String name, List<XmlElement> targets) {
        List<XmlElement> children = new ArrayList<>(texts(annotated, kind + "-name", List.of(name)));
        children.addAll(targets);
        add(annotated, kind + "-mapping", children);
    }

    private List<XmlElement> patterns(Annotated annotated) {
        if (annotated.has("value") && annotated.has("urlPatterns")) {
            report(true, annotated, "it has both value and urlPatterns");
        }
        return texts(annotated, "url-pattern", annotated.element(annotated.has("value") ? "value" : "urlPatterns"));
    }

    private void add(Annotated annotated, String element, List<XmlElement> children) {
        elements.add(XmlElement.of(element, children, locationOf(annotated)));
    }

    private void report(boolean isError, Annotated annotated, String text) {
        findings.accept(new Finding(isError, locationOf(annotated), text));
    }

    private static String nameOf(Annotated annotated, String element) {
        return annotated.element(element).stream()
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElse(annotated.className());
    }

    private static List<XmlElement> texts(Annotated annotated, String element, List<String> values) {
        return values.stream()
                .map(value -> XmlElement.of(element, value, locationOf(annotated)))
                .toList();
    }

    private static Location locationOf(Annotated annotated) {
        String jar = annotated.isInJar() ? " in " + annotated.source() : "";
        return new Location("@" + annotated.simpleName() + " on " + annotated.className() + jar, 0);
    }
}
