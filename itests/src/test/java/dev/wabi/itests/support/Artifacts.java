package dev.wabi.itests.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;

/** Real apps and bundles from Maven Central, as the artifact items of this module's POM list them. */
public final class Artifacts {
    private static final Path FOLDER = Project.ROOT.resolve("itests/target/artifacts");

    private Artifacts() {}

    /** @param fileName such as {@code jolokia-war-1.3.7.war} */
    public static Path get(String fileName) {
        assertThat(FOLDER.resolve(fileName))
                .as("an artifactItem of itests/pom.xml")
                .exists();
        return FOLDER.resolve(fileName);
    }

    /** The jar of a test dependency. */
    public static Path jarOf(Class<?> type) {
        return Unchecked.get(() ->
                Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()));
    }
}
