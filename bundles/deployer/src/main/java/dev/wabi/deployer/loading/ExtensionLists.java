package dev.wabi.deployer.loading;

import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.wiring.BundleWiring;

/** Finds what the Extension-List of an app and of its jars asks for: in the app's own jars, or in a bundle. */
final class ExtensionLists {
    private final Map<OptionalPackage, String> wantedBy = new LinkedHashMap<>();
    private final List<OptionalPackage> carried = new ArrayList<>();

    private ExtensionLists() {}

    static List<BundleWiring> of(BundleContext context, Bundle app, List<Path> classPath) throws Failure {
        ExtensionLists libraries = new ExtensionLists();
        libraries.note(app.getHeaders("")::get, "The app");
        for (Path entry : classPath) {
            if (Files.isRegularFile(entry)) {
                libraries.noteJar(entry);
            }
        }
        List<BundleWiring> found = new ArrayList<>();
        for (OptionalPackage wanted : libraries.wantedBy.keySet()) {
            if (libraries.carried.stream().noneMatch(own -> own.satisfies(wanted))) {
                found.add(libraries.provider(context, wanted));
            }
        }
        return found;
    }

    private void noteJar(Path file) {
        try (JarFile jar = new JarFile(file.toFile(), false)) {
            Manifest manifest = jar.getManifest();
            if (manifest != null) {
                Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
                manifest.getMainAttributes().forEach((name, value) -> headers.put(name.toString(), value.toString()));
                note(headers::get, "Its library " + file.getFileName());
            }
        } catch (IOException e) {
            // The scan of the app warns of a jar that cannot be read.
        }
    }

    private void note(Function<String, @Nullable String> headers, String owner) {
        OptionalPackage.requiredBy(headers).forEach(wanted -> wantedBy.putIfAbsent(wanted, owner));
        OptionalPackage offered = OptionalPackage.read(headers, "");
        if (offered != null) {
            carried.add(offered);
        }
    }

    private BundleWiring provider(BundleContext context, OptionalPackage wanted) throws Failure {
        StringBuilder nearMisses = new StringBuilder();
        for (Bundle bundle : context.getBundles()) {
            OptionalPackage offered = OptionalPackage.read(bundle.getHeaders("")::get, "");
            if (offered == null || !offered.name().equals(wanted.name())) {
                continue;
            }
            BundleWiring wiring = bundle.adapt(BundleWiring.class);
            if (wiring != null && offered.satisfies(wanted) && !Bundles.isFragment(bundle)) {
                return wiring;
            }
            nearMisses
                    .append("; ")
                    .append(Bundles.describe(bundle))
                    .append(" has ")
                    .append(offered.describe());
            nearMisses.append(wiring == null ? " but is not started" : "");
        }
        throw new Failure(
                Failure.Kind.LACKING,
                wantedBy.get(wanted) + " needs the shared library " + wanted.describe()
                        + " (Extension-List), which is not installed" + nearMisses
                        + ". Put a jar with that Extension-Name in the deploy folder",
                null);
    }
}
