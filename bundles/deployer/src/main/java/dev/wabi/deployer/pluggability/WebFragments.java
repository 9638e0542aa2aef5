package dev.wabi.deployer.pluggability;

import dev.wabi.deployer.archive.ClassPathEntry;
import dev.wabi.deployer.descriptor.DescriptorException;
import dev.wabi.deployer.descriptor.DescriptorFile;
import dev.wabi.deployer.descriptor.DescriptorReader;
import dev.wabi.deployer.descriptor.Finding;
import dev.wabi.deployer.descriptor.Location;
import dev.wabi.deployer.descriptor.XmlElement;
import dev.wabi.deployer.pluggability.FragmentOrder.Jar;
import dev.wabi.deployer.scan.AppFiles;
import dev.wabi.deployer.scan.AppScan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The jars of an app with their fragments, in the order in which they count (8.2.1 and 8.2.2). */
final class WebFragments {
    private final Map<String, DescriptorFile> files = new HashMap<>();
    private final List<Jar> own = new ArrayList<>();
    private final List<Jar> shared = new ArrayList<>();
    private final List<Jar> ordered;
    private final boolean hasOrdering;
    private final Consumer<Finding> findings;

    WebFragments(
            DescriptorReader reader,
            AppFiles app,
            List<AppScan.Jar> jars,
            @Nullable List<String> absoluteOrdering,
            Consumer<Finding> findings)
            throws IOException {
        this.findings = findings;
        // With an empty ordering no fragment of the app counts, so none can spoil the deploy.
        boolean excludesAll = absoluteOrdering != null && absoluteOrdering.isEmpty();
        for (AppScan.Jar jar : jars) {
            if (jar.hasFragment() && (jar.isShared() || !excludesAll)) {
                read(reader, app, jar.source());
            }
            (jar.isShared() ? shared : own).add(placeOf(jar.source()));
        }
        hasOrdering = absoluteOrdering != null || own.stream().anyMatch(Jar::hasOrdering);
        ordered = absoluteOrdering != null ? FragmentOrder.absolute(own, absoluteOrdering) : inRelativeOrder();
    }

    /** The app's own jars that count. */
    List<String> ownJars() {
        return ordered.stream().map(Jar::source).toList();
    }

    /** No ordering leaves out the jars of the base's lib folder. */
    List<String> sharedJars() {
        return shared.stream().map(Jar::source).toList();
    }

    /** Null without any ordering (8.3). */
    @Nullable
    List<String> orderedLibs() {
        return hasOrdering
                ? ownJars().stream()
                        .map(source -> source.substring(source.lastIndexOf('/') + 1))
                        .toList()
                : null;
    }

    @Nullable
    DescriptorFile of(String source) {
        return files.get(source);
    }

    private void read(DescriptorReader reader, AppFiles app, String source) throws IOException {
        String name = source + "!/" + AppScan.Jar.FRAGMENT;
        try (ClassPathEntry entry = ClassPathEntry.open(app.pathOf(source), false)) {
            ClassPathEntry.Bytes xml = entry.read(AppScan.Jar.FRAGMENT);
            DescriptorFile file = reader.parse(xml == null ? new byte[0] : xml.content(), name);
            XmlElement root = file.root();
            if (root.name().equals(DescriptorReader.WEB_FRAGMENT)) {
                files.put(source, file);
            } else {
                findings.accept(new Finding(
                        false,
                        root.location(),
                        "the root element is <" + root.name() + ">, not <web-fragment>, so the file is ignored"));
            }
        } catch (DescriptorException e) {
            findings.accept(e.finding());
        }
    }

    private Jar placeOf(String source) {
        DescriptorFile file = files.get(source);
        if (file == null) {
            return new Jar(source, "", List.of(), List.of());
        }
        XmlElement root = file.known();
        for (String single : List.of("name", "ordering")) {
            if (root.all(single).size() > 1) {
                findings.accept(new Finding(true, root.all(single).get(1).location(), "a second <" + single + ">"));
            }
        }
        XmlElement ordering = root.last("ordering");
        return new Jar(
                source,
                Objects.requireNonNullElse(root.text("name"), ""),
                names(ordering, "before"),
                names(ordering, "after"));
    }

    private static List<String> names(@Nullable XmlElement ordering, String side) {
        return Objects.requireNonNullElse(
                DescriptorReader.fragmentNames(ordering == null ? null : ordering.last(side)), List.of());
    }

    private List<Jar> inRelativeOrder() {
        try {
            return FragmentOrder.relative(own);
        } catch (FragmentOrder.ImpossibleException e) {
            findings.accept(new Finding(
                    true,
                    new Location("WEB-INF/lib", 0),
                    e.getMessage() + ". Remove a jar, or give web.xml an <absolute-ordering>"));
            return own;
        }
    }
}
