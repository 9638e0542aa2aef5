package dev.wabi.deployer.archive;

import dev.wabi.api.config.ContextPaths;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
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
        if (file.startsWith(base.resolve(Upload.FOLDER))) {
            return "upload:" + file.getFileName();
        }
        return (file.startsWith(base) ? base.relativize(file) : file).toString();
    }

    public Upload receive(InputStream archive, String fileName) throws IOException {
        return Upload.receive(archive, fileName, base);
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
        boolean codeOnly = exploded && !AppLayout.declaresWebBundle(Manifests.peek(file, limits));
        String name = String.valueOf(file.getFileName());
        try (Content content =
                codeOnly ? new FolderContent(file, FolderContent.CODE, limits) : Content.of(file, limits)) {
            Manifest manifest = content.manifest();
            Attributes headers = manifest.getMainAttributes();
            AppLayout layout = AppLayout.of(file, content, headers);
            String note = asWarBecause != null ? asWarBecause : layout.note();
            boolean asBundle = layout.isBundle() && note == null;
            Manifests.remove(headers, Manifests.FOLDER, Manifests.NOTE, Constants.BUNDLE_UPDATELOCATION);
            headers.putValue(Manifests.CONTEXT_PATH, ContextPaths.display(contextPath));
            if (exploded) {
                headers.putValue(Manifests.FOLDER, nameOf(file));
            }
            if (note != null) {
                headers.putValue(Manifests.NOTE, note.replaceAll("\\p{Cntrl}+", " "));
            }
            if (!asBundle) {
                WarManifest.dropOsgiDemands(headers);
                WarManifest.complete(
                        headers, content, WarManifest.symbolicName(ContextPaths.fileName(contextPath)), name);
            }
            Packer.pack(content, manifest, jar, limits);
            return asBundle
                    && !AppLayout.isJar(file)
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
}
