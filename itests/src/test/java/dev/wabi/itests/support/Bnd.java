package dev.wabi.itests.support;

import static org.assertj.core.api.Assertions.assertThat;

import aQute.bnd.osgi.Builder;
import aQute.bnd.osgi.Jar;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.nio.file.Files;
import java.util.jar.Manifest;

/** Makes a jar a bundle, as a user's build would. */
final class Bnd {
    private Bnd() {}

    /** @param instructions headers in bnd's syntax */
    static byte[] finish(byte[] jar, Manifest instructions) {
        return Unchecked.get(() -> {
            try (Builder bnd = new Builder()) {
                bnd.setProperty(
                        "-includeresource", "@" + Files.write(Project.scratch().resolve("plain.jar"), jar));
                bnd.setProperty("-noimportjava", "true");
                bnd.setProperty("Import-Package", "!org.jspecify.*,*");
                instructions
                        .getMainAttributes()
                        .forEach((name, value) -> bnd.setProperty(name.toString(), value.toString()));
                // Ahead of the 4.0 API that the tests compile against, so that a bundle resolves on every level.
                bnd.addClasspath(Project.INSTALLATION
                        .resolve("lib/wabi-servlet-api-2.4.jar")
                        .toFile());
                for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
                    if (new File(entry).exists() && entry.matches(".*(osgi|servlet|jsp|bundles/api|test-classes).*")) {
                        bnd.addClasspath(new File(entry));
                    }
                }
                Jar bundle = bnd.build();
                assertThat(bnd.getErrors()).as("bnd's errors").isEmpty();
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                bundle.write(bytes);
                return bytes.toByteArray();
            }
        });
    }
}
