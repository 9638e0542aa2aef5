package dev.wabi.deployer.pluggability;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.descriptor.Pluggability;
import dev.wabi.deployer.descriptor.DescriptorException;
import dev.wabi.deployer.descriptor.DescriptorFile;
import dev.wabi.deployer.descriptor.DescriptorReader;
import dev.wabi.deployer.descriptor.Finding;
import dev.wabi.deployer.descriptor.Location;
import dev.wabi.deployer.descriptor.ParsedDescriptor;
import dev.wabi.deployer.descriptor.XmlElement;
import dev.wabi.deployer.scan.AppFiles;
import dev.wabi.deployer.scan.AppScan;
import dev.wabi.deployer.scan.AppScan.Annotated;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Assembles the descriptor that an app runs with from web.xml, its fragments and its annotations (8.2.3). */
public final class EffectiveDescriptor {
    private final List<Finding> findings = new ArrayList<>();
    private final DescriptorMerge merge = new DescriptorMerge(findings::add);
    private final AppScan scan;
    private final WebFragments fragments;

    private EffectiveDescriptor(DescriptorReader reader, ParsedDescriptor alone, AppFiles app, AppScan scan)
            throws IOException {
        this.scan = scan;
        this.fragments = new WebFragments(reader, app, scan.jars(), alone.absoluteOrdering(), findings::add);
    }

    /** @param alone what web.xml means by itself, which is all there is below Servlet 3.0 */
    public static ParsedDescriptor of(
            DescriptorReader reader, DescriptorFile webXml, ParsedDescriptor alone, AppFiles app, AppScan scan)
            throws IOException {
        if (reader.level() != ApiLevel.SERVLET_3) {
            return alone;
        }
        EffectiveDescriptor effective = new EffectiveDescriptor(reader, alone, app, scan);
        effective.findings.addAll(webXml.findings());
        XmlElement root = webXml.isMetadataComplete() ? webXml.known() : effective.assemble(webXml.known());
        root = effective.withTomcatDefaults(root, reader, app.documents().resolve(AppFiles.TOMCAT_DESCRIPTOR));
        return reader.describe(root, webXml.version(), effective.pluggability(), effective.findings);
    }

    private XmlElement assemble(XmlElement webXml) {
        List<String> jars = Stream.concat(fragments.ownJars().stream(), fragments.sharedJars().stream())
                .toList();
        List<XmlElement> libraries = jars.stream()
                .map(jar -> MappingPrecedence.withoutPatternsOf(webXml, libraryOf(jar, webXml), findings::add))
                .toList();
        XmlElement completed = MappingPrecedence.withEmptyMappingsFrom(libraries, webXml);
        XmlElement declared = merge.merge(distributableIfAllAre(completed, jars), libraries);
        XmlElement annotations = annotationsOf(source -> !isJar(source), declared);
        List<XmlElement> all =
                new ArrayList<>(withAnnotations(declared, annotations).children());
        all.addAll(MappingPrecedence.besideWebXml(annotations, webXml));
        // As on Tomcat, the app's own filters and listeners come before those of its libraries.
        Set<Location> own =
                annotations.children().stream().map(XmlElement::location).collect(Collectors.toSet());
        all.sort(Comparator.comparingInt(element ->
                element.location().file().equals(Location.WEB_XML) ? 0 : own.contains(element.location()) ? 1 : 2));
        return webXml.withChildren(all);
    }

    /** A jar's fragment with the jar's annotations. */
    private XmlElement libraryOf(String jar, XmlElement webXml) {
        DescriptorFile file = fragments.of(jar);
        XmlElement fragment = XmlElement.of(DescriptorReader.WEB_FRAGMENT, List.of(), new Location(jar, 0));
        if (file != null) {
            findings.addAll(file.findings());
            fragment = fragment.withChildren(file.known().children().stream()
                    .filter(element -> !element.name().equals("name"))
                    .toList());
        }
        boolean isComplete = file != null && file.isMetadataComplete();
        return isComplete ? fragment : withAnnotations(fragment, annotationsOf(jar::equals, fragment, webXml));
    }

    private XmlElement withAnnotations(XmlElement descriptor, XmlElement annotations) {
        return merge.merge(MappingPrecedence.completedBy(annotations, descriptor), List.of(annotations));
    }

    /** The app's own classes keep their names against those of its libraries. */
    private XmlElement annotationsOf(Predicate<String> sources, XmlElement... descriptors) {
        return AnnotationDescriptor.of(
                annotatedIn(sources),
                annotatedIn(sources.negate().and(source -> !isJar(source))),
                List.of(descriptors),
                findings::add);
    }

    private List<Annotated> annotatedIn(Predicate<String> sources) {
        return scan.annotated().stream()
                .filter(annotated -> sources.test(annotated.source()))
                .toList();
    }

    private XmlElement distributableIfAllAre(XmlElement webXml, List<String> jars) {
        for (String jar : jars) {
            DescriptorFile file = fragments.of(jar);
            if (file != null && file.known().last("distributable") == null) {
                return without(webXml, "distributable");
            }
        }
        return webXml;
    }

    /** Tomcat reads that file as defaults, which everything else overrides. */
    private XmlElement withTomcatDefaults(XmlElement root, DescriptorReader reader, Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            return root;
        }
        try {
            DescriptorFile defaults = reader.parse(reader.bytesOf(file), AppFiles.TOMCAT_DESCRIPTOR);
            findings.addAll(defaults.findings());
            XmlElement added = MappingPrecedence.withoutPatternsOf(root, defaults.known(), findings::add);
            return merge.merge(
                    root,
                    List.of(root.last("welcome-file-list") == null ? added : without(added, "welcome-file-list")));
        } catch (DescriptorException e) {
            findings.add(e.finding());
            return root;
        }
    }

    /** Initializers run in the order of Tomcat: the shared ones, the app's own, and then those of its jars (8.2.4). */
    private Pluggability pluggability() {
        List<String> sources = new ArrayList<>(fragments.sharedJars());
        scan.initializers().stream()
                .map(AppScan.Initializer::source)
                .filter(source -> !isJar(source))
                .distinct()
                .forEach(sources::add);
        sources.addAll(fragments.ownJars());
        return new Pluggability(
                fragments.orderedLibs(),
                sources.stream()
                        .flatMap(source -> scan.initializers().stream()
                                .filter(found -> found.source().equals(source)))
                        .map(found -> new Pluggability.Initializer(found.className(), found.handled(), found.source()))
                        .toList());
    }

    private boolean isJar(String source) {
        return scan.jars().stream().anyMatch(jar -> jar.source().equals(source));
    }

    private static XmlElement without(XmlElement parent, String child) {
        return parent.withChildren(parent.children().stream()
                .filter(element -> !element.name().equals(child))
                .toList());
    }
}
