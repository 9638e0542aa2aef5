package dev.wabi.packager;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.maven.model.Model;
import org.apache.maven.model.io.xpp3.MavenXpp3Writer;

/**
 * A repository of Wabi's own artifacts. Its POMs have no parent, and no dependencies either: what a bundle needs is in its
 * manifest, and comes from the framework.
 */
record MavenRepository(Path folder, String version) {
    void addBundle(Artifact bundle) throws IOException {
        try (JarFile jar = new JarFile(bundle.file().toFile())) {
            Attributes headers = jar.getManifest().getMainAttributes();
            addPom(bundle.id(), "jar", headers.getValue("Bundle-Name"), headers.getValue("Bundle-Description"));
        }
        write(bundle.id(), ".jar", Files.readAllBytes(bundle.file()));
    }

    /** @param classifier that of a jar which the build has put beside the bundle */
    void addAttachment(Artifact bundle, String classifier) throws IOException {
        String ending = "-" + classifier + ".jar";
        write(
                bundle.id(),
                ending,
                Files.readAllBytes(bundle.file().resolveSibling(bundle.id() + "-" + version + ending)));
    }

    void addFeatures(String id, String xml) throws IOException {
        addPom(id, "pom", "Wabi Karaf features", "Wabi's bundles as features of Apache Karaf");
        write(id, "-features.xml", xml.getBytes(UTF_8));
    }

    private void addPom(String id, String packaging, String name, String description) throws IOException {
        Model pom = new Model();
        pom.setModelVersion("4.0.0");
        pom.setGroupId(Artifact.WABI);
        pom.setArtifactId(id);
        pom.setVersion(version);
        pom.setPackaging(packaging);
        pom.setName(name);
        pom.setDescription(description);
        ByteArrayOutputStream xml = new ByteArrayOutputStream();
        new MavenXpp3Writer().write(xml, pom);
        write(id, ".pom", xml.toByteArray());
    }

    private void write(String id, String ending, byte[] content) throws IOException {
        Path file = folder.resolve(Artifact.stem(Artifact.WABI, id, version) + ending);
        Files.createDirectories(file.getParent());
        Files.write(file, content);
        Files.writeString(Path.of(file + ".sha1"), DigestUtils.sha1Hex(content));
    }
}
