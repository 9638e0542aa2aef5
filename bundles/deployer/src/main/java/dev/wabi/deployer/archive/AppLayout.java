package dev.wabi.deployer.archive;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Constants;

/**
 * Whether an app loads as a bundle or as a WAR, and from where.
 *
 * @param note why it is no bundle although its manifest says so
 */
public record AppLayout(boolean isBundle, @Nullable String note) {
    private static final List<String> OSGI_FEATURES = List.of(
            Constants.BUNDLE_ACTIVATOR,
            Constants.REQUIRE_BUNDLE,
            Constants.EXPORT_PACKAGE,
            "Service-Component",
            "Bundle-Blueprint");

    /** Build tools put OSGi headers on WARs that were never run as bundles. Only the name {@code .jar} insists on them. */
    public static AppLayout of(Path file, Content content, Attributes headers) {
        if (isJar(file)) {
            return new AppLayout(headers.getValue(Constants.BUNDLE_SYMBOLICNAME) != null, null);
        }
        if (!declaresWebBundle(headers)) {
            return new AppLayout(false, null);
        }
        List<String> listed = declaredClassPath(headers);
        List<String> libraries = WarClassPath.libraries(content);
        boolean hasClasses = content.names().stream()
                .anyMatch(name -> name.startsWith(WarClassPath.CLASSES + "/") && name.endsWith(".class"));
        Optional<String> reason = Stream.concat(
                        hasClasses ? Stream.of(WarClassPath.CLASSES) : Stream.empty(), libraries.stream())
                .filter(entry -> !listed.contains(entry))
                .findFirst()
                .map(entry -> "its Bundle-ClassPath leaves out " + entry);
        if (reason.isEmpty() && !libraries.isEmpty() && !usesOsgi(headers, content)) {
            reason = Optional.of("it has jars in WEB-INF/lib and makes no use of OSGi");
        }
        return new AppLayout(
                reason.isEmpty(),
                reason.map(text -> "It runs as a plain WAR, since " + text + ". Name it .jar to run it as a bundle")
                        .orElse(null));
    }

    public Collection<String> classPath(Content content, Attributes headers) {
        return isBundle ? declaredClassPath(headers) : WarClassPath.of(content);
    }

    static boolean isJar(Path file) {
        return !Files.isDirectory(file)
                && file.toString().toLowerCase(Locale.ROOT).endsWith(".jar");
    }

    static boolean declaresWebBundle(Attributes headers) {
        return headers.getValue(Constants.BUNDLE_SYMBOLICNAME) != null
                && headers.getValue(Manifests.CONTEXT_PATH) != null;
    }

    private static List<String> declaredClassPath(Attributes headers) {
        return Clause.paths(Objects.requireNonNullElse(headers.getValue(Constants.BUNDLE_CLASSPATH), ".")).stream()
                .map(entry -> entry.replaceAll("^\\.?/+|/+$", ""))
                .toList();
    }

    private static boolean usesOsgi(Attributes headers, Content content) {
        return OSGI_FEATURES.stream().anyMatch(header -> headers.getValue(header) != null)
                || content.names().stream().anyMatch(name -> name.startsWith("OSGI-INF/"))
                || Clause.paths(headers.getValue(Constants.IMPORT_PACKAGE)).stream()
                        .anyMatch(name -> name.startsWith("org.osgi."));
    }
}
