package dev.wabi.deployer.loading;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppResources;
import dev.wabi.api.config.AppSettings;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.archive.Manifests;
import dev.wabi.deployer.support.Bundles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.wiring.BundleWiring;

/**
 * A web bundle that has been unpacked and checked, and none of whose code has run.
 *
 * @param root the folder that is served
 * @param jarResources the folder with the files from its jars' {@code META-INF/resources}
 * @param sharedLibraries the bundles that its Extension-List found
 */
public record PreparedApp(
        String contextPath,
        BundleWiring wiring,
        Unpacker.Unpacked unpacked,
        Path root,
        @Nullable Path jarResources,
        List<Path> classPath,
        List<BundleWiring> sharedLibraries,
        WebDescriptor descriptor,
        AppSettings settings,
        List<String> warnings) {
    private static final String STOP_FIRST = "stopFirst";
    private static final String BUNDLE_CONTEXT_ATTRIBUTE = "osgi-bundlecontext";

    /** Whether this version cannot run beside another; empty if nobody has said. */
    public Optional<Boolean> stopFirst() {
        String value =
                settings.get(STOP_FIRST).orElse(descriptor.contextParams().get("wabi." + STOP_FIRST));
        return Optional.ofNullable(value).map(String::strip).map(Boolean::parseBoolean);
    }

    public boolean usesLibrary(Bundle bundle) {
        return sharedLibraries.stream().anyMatch(library -> library.getBundle().equals(bundle));
    }

    /** Whether the bundle's own class loader defines its classes. */
    public boolean isTrueBundle() {
        return Bundles.header(wiring.getBundle(), Manifests.CONVERTED) == null;
    }

    /** Makes a new class loader, which {@link Cleanup} must be given in the end. */
    public AppDefinition define(BundleContext bundleContext, List<Library> container) throws IOException {
        Bundle bundle = wiring.getBundle();
        boolean overlaid = !isExploded() && !Bundles.fragments(wiring).isEmpty();
        AppResources resources = new FolderResources(root, isExploded(), overlaid ? bundle : null);
        return new AppDefinition(
                contextPath,
                bundle,
                descriptor,
                classLoader(container, LibFolder.classPath(bundleContext.getProperty(LibFolder.PROPERTY))),
                jarResources == null
                        ? resources
                        : new LayeredResources(resources, new FolderResources(jarResources, false, null)),
                unpacked.work(),
                settings,
                Map.of(BUNDLE_CONTEXT_ATTRIBUTE, bundleContext));
    }

    private boolean isExploded() {
        return !root.equals(unpacked.files());
    }

    private ClassLoader classLoader(List<Library> container, List<Path> libFolder) {
        String name = ContextPaths.display(contextPath);
        List<Library> platform = new ArrayList<>(List.of(Library.JDK));
        platform.addAll(container);
        List<Library> shared = sharedLibraries.stream().map(Library::contents).toList();
        if (isTrueBundle()) {
            platform.addAll(shared);
            return new WebBundleClassLoader(name, wiring, classPath, platform);
        }
        List<Library> after = new ArrayList<>(shared);
        ClassLoader parent = ClassLoader.getSystemClassLoader();
        if (!libFolder.isEmpty()) {
            parent = LibFolder.loader(libFolder, platform);
            after.add(new Library(anyPackage -> true, parent));
        }
        platform.add(Library.imports(wiring, false));
        after.add(Library.imports(wiring, true));
        return new AppClassLoader(name, wiring.getBundle(), classPath, platform, after, parent, liveResources());
    }

    private @Nullable ClassPathLoader liveResources() {
        if (!isExploded()) {
            return null;
        }
        List<Path> live = new ArrayList<>(classPath);
        live.replaceAll(entry -> Files.isRegularFile(entry)
                ? entry
                : root.resolve(unpacked.files().relativize(entry)));
        return new ClassPathLoader(ContextPaths.display(contextPath), live, null);
    }
}
