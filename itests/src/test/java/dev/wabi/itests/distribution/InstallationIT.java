package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Wabi;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.servlet.ServletContext;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** A base over its life: restarts, other installations, other JVMs. */
class InstallationIT {
    public static class Versions extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            boolean newer = Arrays.stream(ServletContext.class.getMethods())
                    .anyMatch(method -> method.getName().equals("getContextPath"));
            boolean open = Stream.of(String.class, File.class, HashMap.class, ConcurrentHashMap.class)
                    .allMatch(type -> type.getModule()
                            .isOpen(type.getPackageName(), getClass().getModule()));
            response.getWriter()
                    .print((newer ? "2.5" : "2.4") + " open=" + open + " java="
                            + Runtime.version().feature());
        }
    }

    public static class Jars extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            for (URL manifest : Collections.list(getClass().getClassLoader().getResources("META-INF/MANIFEST.MF"))) {
                response.getWriter().println(manifest);
            }
        }
    }

    private static final Archive APP = Archive.war().servlet(Versions.class, "/versions");

    @Test
    void aBaseOutlivesItsInstallationAndItsFlags() throws IOException {
        Path old = copyOfInstallation(Project.scratch().resolve("old release"));
        Archive.bundle("test.retired").file("a", "a").writeTo(old.resolve("bundles/retired.jar"));
        Path base;
        try (Wabi wabi = Wabi.launch()
                .installation(old)
                .set("log.files", 3)
                .file("etc/gone.cfg", "a=1")
                .start()) {
            base = wabi.base();
            wabi.installAndStart(Archive.bundle("test.probe").classes(ConfigProbe.class));
            wabi.deploy("/app", APP);
            assertThat(wabi.get("/app/versions").ok()).startsWith("2.4 open=true");
            assertThat(wabi.console("test:config dev.wabi.log log.files")).isEqualTo("[3]\n");
            assertThat(wabi.console("lb -s")).contains("test.retired");
            wabi.console("stop " + wabi.bundleId("dev.wabi.http.connector"));
            wabi.process().type("stop 0");
            assertThat(wabi.process().awaitExit().status()).isZero();
        }
        for (String folder : List.of("data", "logs")) {
            assertThat(Files.getPosixFilePermissions(base.resolve(folder)))
                    .isEqualTo(PosixFilePermissions.fromString("rwx------"));
        }
        Project.delete(old);
        Files.delete(base.resolve("etc/gone.cfg"));
        Path moved = Files.move(base, base.resolveSibling("moved"));
        // Each line of the generated file must be a setting that Wabi takes.
        Path settings = moved.resolve("etc/wabi.properties");
        assertThat(settings).content().contains("\n#http.host=127.0.0.1\n", "\n#servletApi=2.4\n");
        Files.writeString(settings, Files.readString(settings).replaceAll("(?m)^#(\\S+=.+)", "$1"));

        try (Wabi wabi =
                Wabi.launch().base(moved).options("--servlet-api", "2.5").start()) {
            assertThat(wabi.get("/app/versions").ok()).startsWith("2.5 ");
            assertThat(wabi.console("test:config gone a")).isEqualTo("none\n");
            assertThat(wabi.console("lb -s")).doesNotContain("test.retired");
        }
        Files.delete(settings);
        try (Wabi wabi = Wabi.launch().base(moved).start()) {
            assertThat(wabi.get("/app/versions").ok()).startsWith("2.4 ");
            assertThat(wabi.console("test:config dev.wabi.log log.files")).isEqualTo("none\n");
        }
    }

    @Test
    void theSettingsFileChoosesTheServletApi() {
        Launch launch =
                Wabi.launch().file("etc/wabi.properties", "servletApi=2.5").deploy("app.war", APP);
        try (Wabi wabi = launch.start()) {
            assertThat(wabi.get("/app/versions").ok()).startsWith("2.5 ");
            assertThat(wabi.base().resolve("lib")).isEmptyDirectory();
        }
        launch.file("etc/wabi.properties", "\nservletApi=9");
        Outcome check = launch.run("check", APP.toFile().toString());
        assertThat(check.status()).isEqualTo(2);
        assertThat(check.output()).contains("wabi.properties:2: servletApi must be 2.4");
    }

    @Test
    void inTheInstallationsLibAppsGetOnlyWhatTheUserPutThere() throws IOException {
        Path home = copyOfInstallation(Project.scratch().resolve("wabi"));
        Archive.jar().file("mine.txt", "mine").writeTo(home.resolve("lib/mine-2.4.jar"));
        try (Wabi wabi = Wabi.launch()
                .installation(home)
                .base(home)
                .deploy("app.war", Archive.war().servlet(Jars.class, "/"))
                .start()) {
            assertThat(wabi.get("/app/").ok().lines().filter(url -> url.contains(home + "/lib/")))
                    .singleElement()
                    .asString()
                    .contains("/lib/mine-2.4.jar!");
            assertThat(wabi.console("lb -l")).doesNotContain("mine");
        }
    }

    @Test
    void theArchiveRunsFromAPathWithSpacesAndItsSecondStartSharesClasses() throws IOException {
        Path archive = Project.ROOT.resolve("distribution/target/wabi-" + Project.VERSION + ".tar.gz");
        Assumptions.assumeTrue(System.getProperty("quick") == null, "-Dquick builds no archive");
        Path folder = Files.createDirectory(Project.scratch().resolve("my servers"));
        assertThat(new Child(new ProcessBuilder("tar", "-xzf", archive.toString(), "-C", folder.toString()))
                        .awaitExit()
                        .status())
                .isZero();
        Path home = folder.resolve("wabi-" + Project.VERSION);
        List<Path> files = filesOf(home);
        runsQuietlyTwice(
                Wabi.launch().installation(home).base(folder.resolve("my base")),
                Runtime.version().feature());
        assertThat(filesOf(home)).isEqualTo(files);
    }

    @Test
    void aDamagedClassArchiveIsLeftAside() throws IOException {
        try (Wabi wabi =
                Wabi.launch().env("JAVA_OPTS", "-XX:TieredStopAtLevel=1").start()) {
            assertThat(wabi.stop()).isZero();
            File[] archives =
                    wabi.base().resolve("data/classes").toFile().listFiles((in, name) -> name.endsWith(".jsa"));
            assertThat(archives).hasSize(1);
            Path startClasses = Path.of(archives[0] + ".list");
            assertThat(startClasses).content().contains("wabi:wabi-deployer dev.wabi.deployer.Deployer\n");
            Files.writeString(startClasses, "wabi:wabi-deployer dev.wabi.Absent\n\0\0");
            wabi.start();
            assertThat(wabi.stop()).isZero();
            assertThat(wabi.output()).doesNotContain("Absent");
            // As a power cut leaves it: of the right length, with blocks that were never written.
            byte[] bytes = Files.readAllBytes(archives[0].toPath());
            Arrays.fill(bytes, bytes.length / 4, bytes.length, (byte) 0);
            Project.write(archives[0].toPath(), bytes);
            wabi.start();
            assertThat(wabi.output()).contains(archives[0] + " is damaged");
            assertThat(archives[0]).doesNotExist();
        }
    }

    @Test
    void runsOnJava25WithoutWarnings() throws IOException {
        Optional<Path> home;
        try (Stream<Path> beside =
                Files.list(Path.of(System.getProperty("java.home")).getParent())) {
            home = beside.filter(jvm -> Files.isRegularFile(jvm.resolve("release")))
                    .filter(jvm -> Unchecked.get(() -> Files.readString(jvm.resolve("release")))
                            .contains("JAVA_VERSION=\"25"))
                    .findFirst();
        }
        Assumptions.assumeTrue(home.isPresent(), "no Java 25 is installed beside this JVM");
        runsQuietlyTwice(Wabi.launch().env("JAVA_HOME", home.get().toString()), 25);
    }

    @Test
    void theBuildsCheckFailsOnABundleThatDoesNotResolve() throws IOException {
        Path home = copyOfInstallation(Project.scratch().resolve("wabi"));
        Archive.wab("test.needy", "/needy")
                .header("Import-Package", "org.absent")
                .writeTo(home.resolve("bundles/needy.jar"));
        ProcessBuilder check = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                home.resolve("lib/wabi-launcher.jar").toString(),
                "dev.wabi.launcher.ResolveCheck",
                Project.scratch().toString());
        Outcome outcome = new Child(check).awaitExit();
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.output()).contains("wabi:needy", "org.absent");
    }

    private static void runsQuietlyTwice(Launch launch, int java) {
        Path loaded = Project.scratch().resolve("loaded");
        launch.env("JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Xlog:class+load:file=" + loaded)
                .deploy("app.war", APP);
        for (boolean shared : List.of(false, true)) {
            try (Wabi wabi = launch.start()) {
                assertThat(wabi.get("/app/versions").ok()).isEqualTo("2.4 open=true java=" + java);
                assertThat(wabi.stop()).isZero();
                assertThat(wabi.output().lines()).allMatch(line -> line.matches("Wabi ready on .*|\\S+ \\S+ INFO .*"));
                assertThat(Unchecked.get(() -> Files.readString(loaded))
                                .contains("io.netty.channel.Channel source: shared objects file"))
                        .isEqualTo(shared);
            }
        }
    }

    private static Path copyOfInstallation(Path copy) throws IOException {
        for (Path file : filesOf(Project.INSTALLATION)) {
            Files.copy(file, copy.resolve(Project.INSTALLATION.relativize(file)));
        }
        return copy;
    }

    private static List<Path> filesOf(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.sorted().toList();
        }
    }
}
