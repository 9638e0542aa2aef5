package dev.wabi.deployer.archive;

import dev.wabi.api.config.ContextPaths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;

/** Makes bundles of the files that are given to Wabi itself, through the deploy folder or {@code web:deploy}. */
public final class Converter {
    private final Path base;
    private final ArchiveLimits limits;

    public Converter(Path base, ArchiveLimits limits) {
        this.base = base;
        this.limits = limits;
    }

    public ArchiveLimits limits() {
        return limits;
    }

    /** How a file is named in messages and records: from the base folder if it lies there, since that can move. */
    public String nameOf(Path file) {
        return (file.startsWith(base) ? base.relativize(file) : file).toString();
    }

    public Path fileOf(String name) {
        return base.resolve(name);
    }

    /** The path that the manifest gives, or else the name; valid or not. */
    public String contextPathOf(Path file) throws IOException {
        String header = Manifests.peek(file, limits).getValue(Manifests.CONTEXT_PATH);
        return header != null ? ContextPaths.parse(header) : WebPaths.fromFileName(String.valueOf(file.getFileName()));
    }

    /**
     * Writes an app as a web bundle.
     *
     * @param asWarBecause if not null, why even a bundle is to run as a plain WAR
     * @return whether it was kept as a bundle although it could also run as a plain WAR
     */
    public boolean writeApp(Path file, String contextPath, @Nullable String asWarBecause, Path jar) throws IOException {
        boolean exploded = Files.isDirectory(file);
        boolean codeOnly = exploded && !declaresWebBundle(Manifests.peek(file, limits));
        String name = String.valueOf(file.getFileName());
        boolean isJar = !exploded && name.toLowerCase(Locale.ROOT).endsWith(".jar");
        try (Content content =
                codeOnly ? new FolderContent(file, FolderContent.CODE, limits) : Content.of(file, limits)) {
            Manifest manifest = content.manifest();
            Attributes headers = manifest.getMainAttributes();
            boolean asBundle = isJar
                    ? headers.getValue(Constants.BUNDLE_SYMBOLICNAME) != null
                    : declaresWebBundle(headers) && !hidesItsClasses(headers, content);
            Manifests.remove(headers, Manifests.FOLDER, Manifests.NOTE, Constants.BUNDLE_UPDATELOCATION);
            headers.putValue(Manifests.CONTEXT_PATH, ContextPaths.display(contextPath));
            if (exploded) {
                headers.putValue(Manifests.FOLDER, nameOf(file));
            }
            if (asWarBecause != null) {
                headers.putValue(Manifests.NOTE, asWarBecause.replaceAll("\\p{Cntrl}+", " "));
            }
            if (!asBundle || asWarBecause != null) {
                WarManifest.dropOsgiDemands(headers);
                WarManifest.complete(
                        headers, content, WarManifest.symbolicName(ContextPaths.fileName(contextPath)), name);
            }
            Packer.pack(content, manifest, jar, limits);
            return asBundle
                    && asWarBecause == null
                    && !isJar
                    && !WarClassPath.libraries(content).isEmpty();
        }
    }

    /** Copies a bundle as it is. A plain jar gets headers that export its packages and let it import any. */
    public void writeLibrary(Path file, Path jar) throws IOException {
        try (Content content = Content.of(file, limits)) {
            Manifest manifest = content.manifest();
            Attributes headers = manifest.getMainAttributes();
            if (headers.getValue(Constants.BUNDLE_SYMBOLICNAME) != null
                    || headers.getValue(Constants.BUNDLE_ACTIVATOR) != null) {
                Files.copy(file, jar, StandardCopyOption.REPLACE_EXISTING);
                return;
            }
            String exports = content.names().stream()
                    .filter(name -> name.matches("(?!javax?/)(\\w+/)+[^/]+\\.class"))
                    .map(name -> name.substring(0, name.lastIndexOf('/')).replace('/', '.'))
                    .distinct()
                    .collect(Collectors.joining(","));
            if (!exports.isEmpty()) {
                headers.putIfAbsent(new Attributes.Name(Constants.EXPORT_PACKAGE), exports);
            }
            headers.putIfAbsent(new Attributes.Name(Constants.DYNAMICIMPORT_PACKAGE), "*");
            headers.putValue(Constants.BUNDLE_MANIFESTVERSION, "2");
            headers.putValue(
                    Constants.BUNDLE_SYMBOLICNAME, WarManifest.symbolicName(String.valueOf(file.getFileName())));
            Packer.pack(content, manifest, jar, limits);
        }
    }

    /** Writes what an installed bundle holds. */
    public void writeBundle(Bundle bundle, Path jar) throws IOException {
        try (Content content = ArchiveContent.ofBundle(bundle, false, limits)) {
            Packer.pack(content, content.manifest(), jar, limits);
        }
    }

    private static boolean declaresWebBundle(Attributes headers) {
        return headers.getValue(Constants.BUNDLE_SYMBOLICNAME) != null
                && headers.getValue(Manifests.CONTEXT_PATH) != null;
    }

    /** Build tools put OSGi headers on WARs that were never run as bundles, and leave the class path at its default. */
    private static boolean hidesItsClasses(Attributes headers, Content content) {
        return headers.getValue(Constants.BUNDLE_CLASSPATH) == null
                && content.names().stream()
                        .anyMatch(name -> name.startsWith(WarClassPath.CLASSES) && name.endsWith(".class"));
    }
}
