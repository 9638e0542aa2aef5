package dev.wabi.packager;

import dev.wabi.launcher.files.Home;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Adds to an installation what is derived from its jars, so that no list is kept by hand. */
public final class Packager {
    private Packager() {}

    /** Takes the installation, the folder with each module's dependencies, the local repository, and the version. */
    public static void main(String[] arguments) throws IOException {
        Path installation = Path.of(arguments[0]);
        List<ShippedFile> files = ShippedFile.findAll(installation, Path.of(arguments[1]));
        Licences licences = new Licences(Path.of(arguments[2]));
        String version = arguments[3];

        Files.writeString(installation.resolve("THIRD-PARTY.md"), ThirdPartyList.of(files, licences));
        Files.writeString(installation.resolve("sbom.cdx.json"), BillOfMaterials.of(files, licences, version));

        MavenRepository repository = new MavenRepository(installation.resolve("repository"), version);
        addBundles(repository, files);
        repository.addFeatures("wabi-karaf", KarafFeatures.of(bundlesByLevel(installation, files), version));
    }

    private static SortedMap<String, List<Artifact>> bundlesByLevel(Path installation, List<ShippedFile> files)
            throws IOException {
        Home home = new Home(installation);
        SortedMap<String, List<Artifact>> bundles = new TreeMap<>();
        for (String level : home.servletApis()) {
            Collection<Path> jars = home.bundles(level).values();
            bundles.put(
                    level,
                    files.stream()
                            .filter(file -> jars.contains(installation.resolve(file.path())))
                            .map(ShippedFile::artifact)
                            .toList());
        }
        return bundles;
    }

    private static void addBundles(MavenRepository repository, List<ShippedFile> files) throws IOException {
        List<Artifact> own = files.stream()
                .map(ShippedFile::artifact)
                .filter(artifact -> artifact.isWabis() && !artifact.id().matches("wabi-launcher|wabi-example.*"))
                .toList();
        for (Artifact bundle : own) {
            repository.addBundle(bundle);
            if (bundle.id().equals("wabi-api")) {
                repository.addAttachment(bundle, "sources");
                repository.addAttachment(bundle, "javadoc");
            }
        }
    }
}
