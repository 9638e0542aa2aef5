package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.ask;
import static dev.wabi.itests.deploy.Apps.assertVersion;
import static dev.wabi.itests.deploy.Apps.awaitListed;
import static dev.wabi.itests.deploy.Apps.awaitVersion;
import static dev.wabi.itests.deploy.Apps.bundleAt;
import static dev.wabi.itests.deploy.Apps.listed;
import static dev.wabi.itests.deploy.Apps.scripted;
import static dev.wabi.itests.deploy.Apps.wab;
import static dev.wabi.itests.deploy.Apps.war;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What is put into deploy/, changed there and taken out. */
class DeployFolderIT {
    private static Wabi server;

    @BeforeAll
    static void start() {
        server = Wabi.launch()
                .deploy("a#b.war", war("nested"))
                .deploy("my café.war", war("spaced"))
                .deploy("named.war", war("manifest").header("Web-ContextPath", "/elsewhere"))
                .deploy(".hidden.war", war("hidden"))
                .deploy(
                        "broken.war",
                        war("x").declare("<listener><listener-class>com.acme.Absent</listener-class></listener>"))
                .file("deploy/text.war", "This is not an archive, though it is long enough for one.")
                .file("deploy/README.txt", "Not an app.")
                .deploy("tuned.war", scripted(war("1"), "colour", "red", "size", "small"))
                .file("etc/apps/tuned.properties", "param.colour=green\nparam.added=yes\n")
                .env("LC_ALL", "C.UTF-8")
                .start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Test
    void theNameOrTheManifestGivesThePath() {
        assertVersion(server, "/a/b", "nested");
        assertVersion(server, "/elsewhere", "manifest");
        assertThat(server.console("web:list")).doesNotContain("hidden", "README", "/named");
        Assumptions.assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")));
        assertVersion(server, "/my%20caf%C3%A9", "spaced");
    }

    @Test
    void rootServesTheEmptyPath() throws IOException {
        Path file = server.drop("ROOT.war", war("root"));
        awaitVersion(server, "", "root");
        Files.delete(file);
        server.awaitStatus("/version.txt", 404);
    }

    @Test
    void aBrokenAppFailsAloneAndSaysWhy() {
        assertThat(listed(server, "/broken")).contains("FAILED", "com.acme.Absent");
        assertThat(listed(server, "/text")).contains("FAILED", "not a ZIP archive");
        assertThat(server.get("/broken/version.txt").status()).isEqualTo(404);
        assertThat(server.base().resolve("data/deployer/unpacked/" + bundleAt(server, "/broken")))
                .doesNotExist();

        server.drop("broken.war", war("mended"));
        server.drop("text.war", war("mended"));
        awaitVersion(server, "/broken", "mended");
        awaitVersion(server, "/text", "mended");
    }

    @Test
    void theOperatorOverridesContextParameters() {
        assertThat(Stream.of("colour", "size", "added").map(name -> ask(server, "/tuned", "param", name)))
                .containsExactly("green", "small", "yes");
    }

    @Test
    void aFileThatIsStillBeingCopiedIsWaitedFor() throws IOException {
        Path file = server.drop("copied.war", war("1"));
        awaitVersion(server, "/copied", "1");
        byte[] bytes = war("2").bytes();
        try (Crowd crowd = new Crowd(server, "/copied");
                OutputStream out = Files.newOutputStream(file)) {
            out.write(bytes, 0, bytes.length / 2);
            awaitScan();
            assertVersion(server, "/copied", "1");
            out.write(bytes, bytes.length / 2, bytes.length - bytes.length / 2);
            awaitVersion(server, "/copied", "2");
            crowd.awaitProgress();
        }
    }

    @Test
    void newContentWithTheOldSizeAndTimeIsNoticed() throws IOException {
        Path file = server.drop("same.war", war("1"));
        awaitVersion(server, "/same", "1");
        Path next = war("2").toFile();
        Files.setLastModifiedTime(next, Files.getLastModifiedTime(file));
        Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
        awaitVersion(server, "/same", "2");
    }

    @Test
    void takingAFileOutRemovesAllOfItsApp() throws IOException {
        Path file = server.drop("brief.war", war("1"));
        awaitVersion(server, "/brief", "1");
        Path unpacked = Path.of(ask(server, "/brief", "realPath", "/"));
        Files.delete(file);
        server.awaitStatus("/brief/version.txt", 404);
        Project.eventually(() -> {
            assertThat(server.console("lb")).doesNotContain("brief");
            assertThat(unpacked).doesNotExist();
            assertThat(server.base().resolve("data/deployer/apps/brief.war")).doesNotExist();
        });
    }

    @Test
    void anUndeployedFileStaysAndIsLeftAloneUntilItChanges() {
        Path file = server.drop("rested.war", war("1"));
        awaitVersion(server, "/rested", "1");
        server.console("web:undeploy /rested");
        awaitScan();
        assertThat(server.get("/rested/version.txt").status()).isEqualTo(404);
        assertThat(file).exists();
        server.drop("rested.war", war("2"));
        awaitVersion(server, "/rested", "2");
    }

    @Test
    void aSecondFileForAPathWaitsUntilTheFirstIsGone() throws IOException {
        Path first = server.drop("shop-1.jar", wab("shop", "/shop", "1"));
        awaitVersion(server, "/shop", "1");
        server.drop("shop-2.jar", wab("shop", "/shop", "2"));
        awaitListed(server, "/shop", "FAILED", "is taken by");
        assertVersion(server, "/shop", "1");
        Files.delete(first);
        awaitVersion(server, "/shop", "2");
    }

    @Test
    void anExplodedAppIsServedInPlaceAndReloadsWhenItsCodeChanges() throws IOException {
        Path folder = server.base().resolve("deploy/exploded");
        Files.move(war("1").explodeTo(Project.scratch().resolve("app")), folder);
        awaitVersion(server, "/exploded", "1");
        assertThat(Path.of(ask(server, "/exploded", "realPath", "/"))).isEqualTo(folder.toRealPath());
        long first = bundleAt(server, "/exploded");

        server.write("deploy/exploded/version.txt", "edited");
        server.write("deploy/exploded/WEB-INF/classes/version", "edited");
        awaitVersion(server, "/exploded", "edited");
        assertThat(bundleAt(server, "/exploded")).isEqualTo(first);

        try (Crowd crowd = new Crowd(server, "/exploded")) {
            Archive.war().classes(Scripted.class).explodeTo(folder);
            Project.eventually(() -> assertThat(ask(server, "/exploded", "class", Scripted.class.getName()))
                    .endsWith("Scripted"));
            scripted(war("2"), "colour", "blue").explodeTo(folder);
            Project.eventually(() ->
                    assertThat(ask(server, "/exploded", "param", "colour")).isEqualTo("blue"));
            server.write("deploy/exploded/WEB-INF/web.xml", "<web-app>");
            awaitListed(server, "/exploded", "DEPLOYED", "web.xml");
            crowd.awaitProgress();
        }
    }

    @Test
    void aFolderElsewhereReloadsToo() {
        Path folder = war("1").explodeTo(Project.scratch().resolve("work"));
        server.deploy("/worked-on", folder);
        scripted(war("2"), "colour", "blue").explodeTo(folder);
        Project.eventually(
                () -> assertThat(ask(server, "/worked-on", "param", "colour")).isEqualTo("blue"));
        server.console("web:undeploy /worked-on");
        assertThat(folder.resolve("version.txt")).exists();
    }

    @Test
    void jarsAreBundlesThatWaitForEachOtherAndFollowTheirFiles() throws IOException {
        server.drop(
                "consumer.jar",
                wab("consumer", "/consumer", "1")
                        .header("Import-Package", "javax.servlet,javax.servlet.http,com.acme.text"));
        awaitListed(server, "/consumer", "FAILED", "the package com.acme.text, which no installed bundle exports");
        Path provider = server.drop("provider.jar", provider("first").header("Import-Package", "com.acme.base"));
        awaitListed(server, "/consumer", "FAILED", "which needs the package com.acme.base");
        server.drop("base.jar", library("base").header("Export-Package", "com.acme.base"));
        awaitVersion(server, "/consumer", "1");
        assertThat(ask(server, "/consumer", "read", "com/acme/text/word")).isEqualTo("first");

        server.drop("provider.jar", provider("second"));
        Project.eventually(() -> assertThat(ask(server, "/consumer", "read", "com/acme/text/word"))
                .isEqualTo("second"));
        Files.delete(provider);
        awaitListed(server, "/consumer", "FAILED", "com.acme.text");
        server.drop("provider-2.jar", provider("third"));
        Project.eventually(() -> assertThat(ask(server, "/consumer", "read", "com/acme/text/word"))
                .isEqualTo("third"));
    }

    @Test
    void aFragmentJoinsItsRunningHost() {
        server.drop("host.jar", wab("host", "/host", "1"));
        awaitVersion(server, "/host", "1");
        server.drop("skin.jar", library("skin").header("Fragment-Host", "host").file("skin.css", "pink"));
        assertThat(server.awaitStatus("/host/skin.css", 200).body()).isEqualTo("pink");
    }

    @Test
    void anExtensionListNamesSharedLibraries() {
        Archive needsLibrary = Archive.jar()
                .header("Extension-List", "words")
                .header("words-Extension-Name", "com.acme.words")
                .header("words-Specification-Version", "1.10");
        server.drop("extended.war", war("1").lib("user.jar", needsLibrary));
        awaitListed(server, "/extended", "FAILED", "user.jar needs the shared library com.acme.words 1.10");
        server.drop("words.jar", words("1.9"));
        awaitListed(server, "/extended", "FAILED", "has com.acme.words 1.9");

        for (String version : List.of("1.10", "2")) {
            server.drop("words.jar", words(version));
            Project.eventually(() -> assertThat(ask(server, "/extended", "read", "com/acme/words/version"))
                    .isEqualTo(version));
        }
        assertThat(ask(server, "/extended", "owner", Scripted.class.getName())).isEqualTo("other");
        assertThat(ask(server, "/extended", "class", "org.slf4j.Logger")).isEqualTo("ClassNotFoundException");
        assertThat(ask(server, "/a/b", "read", "com/acme/words/version")).isEqualTo("null");
    }

    /** Returns after the folder has been looked at again. */
    private static void awaitScan() {
        String name = "marker" + System.nanoTime();
        server.drop(name + ".war", Archive.war().file("index.html", name));
        server.awaitStatus("/" + name + "/", 200);
    }

    private static Archive library(String name) {
        return Archive.jar().header("Bundle-ManifestVersion", "2").header("Bundle-SymbolicName", name);
    }

    private static Archive provider(String word) {
        return library("provider").header("Export-Package", "com.acme.text").file("com/acme/text/word", word);
    }

    private static Archive words(String version) {
        return Archive.jar()
                .header("Extension-Name", "com.acme.words")
                .header("Specification-Version", version)
                .file("com/acme/words/version", version)
                .classes(Scripted.class);
    }
}
