package dev.wabi.itests.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Browser;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.openqa.selenium.json.Json;

/** What the build derives from the jars: the Maven repository, the Karaf features, and the lists of libraries. */
@DisabledIfSystemProperty(named = "quick", matches = ".*", disabledReason = "-Dquick leaves the packager out")
class PackagingIT {
    private static final Path REPOSITORY = Project.INSTALLATION.resolve("repository");

    @Test
    void aPluginBuildsFromTheManualsPomAndRuns() throws IOException {
        Assumptions.assumeTrue(Browser.onPath("mvn").isPresent(), "mvn is not on the PATH");
        Path project = Project.scratch();
        Files.writeString(project.resolve("pom.xml"), block("xml"));
        Project.write(
                project.resolve("src/main/java/org/example/Hello.java"),
                block("java").replace("/example", "/packaged").getBytes(UTF_8));
        ProcessBuilder maven = new ProcessBuilder(
                        "mvn",
                        "-B",
                        "-C",
                        "-Dmaven.repo.local=" + localRepositoryWithoutWabi(),
                        "-Dwabi.home=" + Project.INSTALLATION,
                        "package")
                .directory(project.toFile());
        maven.environment().put("JAVA_HOME", System.getProperty("java.home"));
        maven.environment().merge("MAVEN_OPTS", " -XX:TieredStopAtLevel=1", String::concat);
        Outcome build = new Child(maven).awaitExit();
        assertThat(build.status()).as(build.output()).isZero();
        assertThat(build.output()).contains("Downloaded from wabi").doesNotContain("[WARNING]");

        Wabi wabi = Wabi.shared();
        wabi.deploy("/packaged", Archive.war().file("index.html", "host"));
        long id = wabi.install(project.resolve("target/hello-1.0.0.jar").toUri().toString());
        wabi.console("start " + id);
        assertThat(wabi.awaitStatus("/packaged/hello", 200).body()).isEqualTo("Hello from a plugin");
        wabi.console("uninstall " + id);
    }

    @Test
    void theApiComesWithSourcesAndJavadoc() throws IOException {
        try (ZipFile sources = new ZipFile(own("wabi-api", "-sources.jar").toFile());
                ZipFile javadoc = new ZipFile(own("wabi-api", "-javadoc.jar").toFile())) {
            assertThat(sources.getEntry("dev/wabi/api/plugin/PluginFilter.java"))
                    .isNotNull();
            assertThat(javadoc.getEntry("dev/wabi/api/plugin/PluginFilter.html"))
                    .isNotNull();
        }
    }

    @Test
    void eachKarafFeatureHasTheBundlesOfItsLevel() throws IOException {
        String xml = Files.readString(own("wabi-karaf", "-features.xml"));
        for (Map.Entry<String, String> level : Map.of(
                        "wabi", "2.4", "wabi-servlet-2.5", "2.5", "wabi-servlet-4.0", "4.0")
                .entrySet()) {
            String feature = matches("(?s)<feature name=\"" + level.getKey() + "\"(.*?)\n  </feature>", xml)
                    .get(0);
            List<String> bundles = matches("mvn:dev.wabi/([^/]+)/", feature);
            assertThat(bundles)
                    .contains("wabi-dispatcher", "wabi-deployer", "wabi-servlet-api-" + level.getValue())
                    .allMatch(id -> !id.matches(".*-\\d\\.\\d") || id.endsWith(level.getValue()))
                    .allSatisfy(id -> assertThat(own(id, ".jar")).exists())
                    .allSatisfy(id -> assertThat(own(id, ".pom")).content().doesNotContain("<parent>", "${"));
            assertThat(feature)
                    .contains("/org.osgi.service.condition/", "/netty-common/")
                    .doesNotContain("org.apache.felix.scr");
        }
    }

    @Test
    void bothListsHaveEachLibraryWithALicence() throws IOException {
        String list = Files.readString(Project.INSTALLATION.resolve("THIRD-PARTY.md"));
        assertThat(list)
                .containsPattern("redis.clients:jedis:\\S+ \\| \\[MIT].* inside `bundles/wabi-sessions-redis.jar`")
                .containsPattern("io.netty:netty-common:\\S+ \\| \\[Apache-2.0].* `bundles/netty-common.jar`")
                .contains(
                        "org.jline:jline:",
                        "org.json:json:",
                        "org.apache.tomcat:jasper:",
                        "javax.servlet:servlet-api:2.4")
                .as("what is only compiled against")
                .doesNotContain("jspecify", "osgi.annotation", "osgi.core", "cyclonedx");
        try (Stream<Path> jars = Files.list(Project.INSTALLATION.resolve("bundles"))) {
            assertThat(jars.map(jar -> jar.getFileName().toString()).filter(name -> !name.startsWith("wabi-")))
                    .allSatisfy(name -> assertThat(list).contains("`bundles/" + name + "`"));
        }

        Map<String, Object> bom =
                new Json().toType(Files.readString(Project.INSTALLATION.resolve("sbom.cdx.json")), Json.MAP_TYPE);
        assertThat(bom).containsEntry("bomFormat", "CycloneDX");
        List<String> libraries = new ArrayList<>();
        for (Object item : (List<?>) bom.get("components")) {
            Map<?, ?> component = (Map<?, ?>) item;
            if (!component.get("group").equals("dev.wabi")) {
                assertThat((List<?>) component.get("licenses"))
                        .as("%s", component)
                        .isNotEmpty();
                libraries.add(component.get("group") + ":" + component.get("name") + ":" + component.get("version")
                        + component
                                .get("purl")
                                .toString()
                                .replaceFirst(".*?(classifier=([^&]+).*)?$", ":$2")
                                .replaceFirst(":$", ""));
            }
        }
        assertThat(libraries).containsExactlyInAnyOrderElementsOf(matches("(?m)^\\| (\\S+:\\S+) \\|", list));
    }

    /** Shares what has been downloaded, but for {@code dev/}: Wabi must come from the installation. */
    private static Path localRepositoryWithoutWabi() throws IOException {
        Path junit = Artifacts.jarOf(Test.class);
        Path shared = junit.getRoot()
                .resolve(junit.subpath(0, junit.getNameCount() - "org/junit/jupiter/id/version/jar".split("/").length));
        Path own = Project.scratch();
        for (File folder : shared.toFile().listFiles(file -> !file.getName().equals("dev"))) {
            Files.createSymbolicLink(own.resolve(folder.getName()), folder.toPath());
        }
        return own;
    }

    private static Path own(String id, String ending) {
        return REPOSITORY.resolve(Path.of("dev/wabi", id, Project.VERSION, id + "-" + Project.VERSION + ending));
    }

    private static String block(String language) throws IOException {
        String manual = Files.readString(Project.ROOT.resolve("docs/plugins.md"));
        return matches("(?s)```" + language + "\n(.*?)```", manual.substring(manual.indexOf("## Write one")))
                .get(0);
    }

    private static List<String> matches(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .toList();
    }
}
