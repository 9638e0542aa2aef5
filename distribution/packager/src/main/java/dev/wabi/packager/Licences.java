package dev.wabi.packager;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.maven.model.Model;
import org.apache.maven.model.Parent;
import org.apache.maven.model.io.xpp3.MavenXpp3Reader;
import org.codehaus.plexus.util.xml.pull.XmlPullParserException;
import org.cyclonedx.model.License;
import org.cyclonedx.model.LicenseChoice;
import org.cyclonedx.util.LicenseResolver;

/** The licences of libraries, as their POMs in the local Maven repository name them. */
final class Licences {
    private static final String FALLBACKS = "licences.properties";

    private final Path localRepository;
    private final Properties fallbacks = new Properties();

    Licences(Path localRepository) throws IOException {
        this.localRepository = localRepository;
        try (InputStream in = Licences.class.getResourceAsStream(FALLBACKS)) {
            fallbacks.load(in);
        }
    }

    /** Never empty. Each has an SPDX id if its name or URL is a known one. */
    List<License> of(Artifact library) throws IOException {
        Model pom = read(library.group(), library.id(), library.version());
        while (pom.getLicenses().isEmpty() && pom.getParent() != null) {
            Parent parent = pom.getParent();
            pom = read(parent.getGroupId(), parent.getArtifactId(), parent.getVersion());
        }
        if (!pom.getLicenses().isEmpty()) {
            return pom.getLicenses().stream()
                    .map(declared -> licence(
                            Objects.toString(declared.getName(), "").strip(),
                            Objects.toString(declared.getUrl(), "").strip()))
                    .toList();
        }
        String fallback = fallbacks.getProperty(String.join("/", library.group(), library.id(), library.version()));
        if (fallback == null) {
            throw new IOException("The POM of " + library.coordinates()
                    + " names no licence: look it up, and add it to " + FALLBACKS + " of the packager");
        }
        return List.of(licence(fallback, ""));
    }

    private static License licence(String name, String url) {
        // The URL first, since a name such as "The BSD License" does not say which.
        License known = Stream.of(url, name)
                .filter(text -> !text.isEmpty())
                .map(text -> LicenseResolver.resolve(text, false))
                .filter(Objects::nonNull)
                .map(LicenseChoice::getLicenses)
                .filter(found -> found != null && found.size() == 1)
                .map(found -> found.get(0))
                .findFirst()
                .orElseGet(License::new);
        if (known.getId() == null) {
            known.setName(name.isEmpty() ? url : name);
        }
        if (!url.isEmpty()) {
            known.setUrl(url);
        }
        return known;
    }

    private Model read(String group, String id, String version) throws IOException {
        Path file = localRepository.resolve(Artifact.stem(group, id, version) + ".pom");
        try (InputStream in = Files.newInputStream(file)) {
            return new MavenXpp3Reader().read(in, false);
        } catch (XmlPullParserException e) {
            throw new IOException(file + ": " + e.getMessage(), e);
        }
    }
}
