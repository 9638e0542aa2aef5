package dev.wabi.itests.distribution;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.wabi.itests.support.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Reads the built jars, so a new bundle is covered without being named here. */
class PackageCyclesIT {
    @Test
    void noPackageOfWabiDependsOnItselfThroughOthers() throws IOException {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        List<Path> jars;
        try (Stream<Path> files = Files.walk(Project.INSTALLATION)) {
            jars = files.filter(file -> file.getFileName().toString().matches("wabi-.*\\.jar"))
                    .filter(file -> !file.startsWith(Project.INSTALLATION.resolve("repository")))
                    .toList();
        }
        assertThat(jars)
                .extracting(jar -> jar.getFileName().toString())
                .contains("wabi-launcher.jar", "wabi-dispatcher.jar");
        for (Path jar : jars) {
            check(jar);
        }
    }

    private static void check(Path jar) throws IOException {
        try (JarFile file = new JarFile(jar.toFile())) {
            JavaClasses classes = new ClassFileImporter()
                    .withImportOption(location -> location.contains("!/dev/wabi/"))
                    .importJar(file);
            boolean hasOwnCode = file.getEntry("dev/wabi/") != null;
            slices().matching("dev.wabi.(**)")
                    .should()
                    .beFreeOfCycles()
                    .allowEmptyShould(!hasOwnCode)
                    .check(classes);
        }
    }
}
