package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.ask;
import static dev.wabi.itests.deploy.Apps.assertVersion;
import static dev.wabi.itests.deploy.Apps.awaitEntered;
import static dev.wabi.itests.deploy.Apps.awaitVersion;
import static dev.wabi.itests.deploy.Apps.listed;
import static dev.wabi.itests.deploy.Apps.newFile;
import static dev.wabi.itests.deploy.Apps.open;
import static dev.wabi.itests.deploy.Apps.scripted;
import static dev.wabi.itests.deploy.Apps.wab;
import static dev.wabi.itests.deploy.Apps.war;
import static dev.wabi.itests.deploy.Onlooker.awaitEvents;
import static dev.wabi.itests.deploy.Onlooker.see;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The extender of OSGi Compendium 128. */
class WebBundleIT {
    private final Wabi server = Onlooker.server();

    @Test
    void eventsAndTheServiceFollowTheBundle() {
        long id = server.installAndStart(wab("evented", "/evented", "1").header("Bundle-Version", "1.2.3"));
        awaitEvents(id, "DEPLOYING", "DEPLOYED");
        assertThat(see("services", id, ""))
                .contains(
                        "osgi.web.contextpath=String:/evented",
                        "osgi.web.symbolicname=String:evented",
                        "osgi.web.version=String:1.2.3");

        server.console("stop " + id);
        assertThat(server.get("/evented/version.txt").status()).isEqualTo(404);
        assertThat(see("services", id, "")).isEmpty();
        assertThat(awaitEvents(id, "DEPLOYING", "DEPLOYED", "UNDEPLOYING", "UNDEPLOYED"))
                .allSatisfy(event -> assertThat(event)
                        .contains(
                                "{bundle=Bundle",
                                "bundle.id=Long:" + id,
                                "bundle.symbolicName=String:evented",
                                "bundle.version=Version:1.2.3",
                                "context.path=String:/evented",
                                "timestamp=Long:",
                                "extender.bundle=Bundle",
                                "extender.bundle.id=Long:",
                                "extender.bundle.symbolicName=String:dev.wabi.deployer",
                                "extender.bundle.version=Version:"));
    }

    @Test
    void aFailedBundleLeavesNoTrace() {
        long id = server.installAndStart(scripted(wab("failing", "/failing", "1"), "fail", "filter"));
        assertThat(awaitEvents(id, "DEPLOYING", "FAILED").get(1)).contains("exception=", "the filter is broken");
        assertThat(server.get("/failing/version.txt").status()).isEqualTo(404);
        assertThat(see("services", id, "")).isEmpty();
    }

    @Test
    void theLowestIdTakesOverAPathThatIsFreed() {
        long low = server.install(wab("rival.low", "/rival", "low"));
        long holder = server.installAndStart(wab("rival.holder", "/rival", "holder"));
        awaitVersion(server, "/rival", "holder");
        assertThat(see("services", holder, ""))
                .contains("osgi.web.symbolicname")
                .doesNotContain("osgi.web.version");
        long high = server.installAndStart(wab("rival.high", "/rival", "high"));
        server.console("start " + low);
        assertThat(awaitEvents(low, "DEPLOYING", "FAILED").get(1))
                .contains("exception=", "collision=String:/rival", "collision.bundles=" + List.of(low, holder, high));
        assertVersion(server, "/rival", "holder");

        server.console("update " + holder);
        assertVersion(server, "/rival", "holder");
        server.console("stop " + holder);
        assertVersion(server, "/rival", "low");
        server.console("uninstall " + high);
        assertVersion(server, "/rival", "low");
    }

    @Test
    void eachCycleHasOneInitAndOneDestroy() {
        Path journal = newFile();
        long id = server.install(scripted(wab("cycled", "/cycled", "1"), "journal", journal));
        for (int i = 0; i < 3; i++) {
            server.console("start " + id);
            awaitVersion(server, "/cycled", "1");
            server.console("stop " + id);
        }
        assertThat(journal)
                .hasContent(
                        "listener init\nfilter init\nservlet init\nservlet destroy\nfilter destroy\nlistener destroy\n"
                                .repeat(3));
    }

    @Test
    void uninstallReturnsWhileAListenerBlocksAndWhileAPathIsWaitedFor() {
        Path gate = newFile();
        long blocked = server.installAndStart(scripted(wab("blocked", "/blocked", "1"), "gate", gate));
        awaitEntered(gate);
        long waiting = server.installAndStart(wab("waiting", "/blocked", "2"));
        assertThat(listed(server, "/blocked")).contains("DEPLOYING");
        server.console("uninstall " + waiting);
        server.console("uninstall " + blocked);
        assertThat(listed(server, "/blocked")).isEmpty();
        assertThat(server.get("/blocked/version.txt").status()).isEqualTo(404);
        open(gate);
    }

    @Test
    void staticContentDoesNotActivateALazyBundle() {
        Path file = wab("lazy", "/lazy", "1")
                .header("Bundle-ActivationPolicy", "lazy")
                .toFile();
        long id = server.install(file.toUri().toString());
        server.console("start -p " + id);
        server.awaitStatus("/lazy/version.txt", 200);
        wab("lazy", "/lazy", "2").header("Bundle-ActivationPolicy", "lazy").writeTo(file);
        server.console("update " + id);
        assertThat(server.get("/lazy/version.txt").ok()).isEqualTo("2");
        assertThat(see("active", id, "")).isEqualTo("false");

        assertVersion(server, "/lazy", "2");
        assertThat(see("active", id, "")).isEqualTo("true");
        awaitEvents(id, "DEPLOYING", "DEPLOYED", "UNDEPLOYING", "UNDEPLOYED", "DEPLOYING", "DEPLOYED");
    }

    @Test
    void aFragmentSuppliesDescriptorFilesAndClasses() {
        server.install(Archive.war()
                .header("Bundle-ManifestVersion", "2")
                .header("Bundle-SymbolicName", "patched.fragment")
                .header("Fragment-Host", "patched")
                .servlet(Probe.class, "/probe/*")
                .file("css/site.css", "fragment")
                .file("css/both.css", "fragment"));
        server.installAndStart(Archive.wab("patched", "/patched").file("css/both.css", "host"));
        assertThat(server.awaitStatus("/patched/css/site.css", 200).body()).isEqualTo("fragment");
        assertThat(ask(server, "/patched", "resource", "/css/both.css")).isEqualTo("host");
        assertThat(ask(server, "/patched", "paths", "/css/")).isEqualTo("[/css/both.css]");
    }

    @Test
    void onlyTheBundleClassPathCountsAndProtectedFoldersStayHidden() {
        server.installAndStart(wab("listed", "/listed", "1")
                .header("Bundle-ClassPath", "WEB-INF/classes,LIB/listed.jar")
                .file("LIB/listed.jar", Archive.jar().file("word", "listed").bytes())
                .lib("unlisted.jar", Archive.jar().classes(Scripted.class))
                .file("OSGI-INF/secret.txt", "x")
                .file("OSGI-OPT/secret.txt", "x")
                .file("odd/a*b #1?.txt", "odd"));
        awaitVersion(server, "/listed", "1");
        assertThat(ask(server, "/listed", "urls", "word")).matches("\\[jar:file:.*/LIB/listed.jar!/word]");
        assertThat(ask(server, "/listed", "class", Scripted.class.getName())).isEqualTo("ClassNotFoundException");
        assertThat(ask(server, "/listed", "resource", "/odd/a*b #1?.txt")).isEqualTo("odd");
        assertThat(ask(server, "/listed", "resource", "/odd/a*")).isEqualTo("null");
        assertThat(ask(server, "/listed", "resource", "/OSGI-INF/secret.txt")).isEqualTo("x");
        assertThat(Stream.of("OSGI-INF/secret.txt", "OSGI-OPT/secret.txt", "META-INF/MANIFEST.MF", "WEB-INF/web.xml"))
                .allMatch(path -> server.get("/listed/" + path).status() == 404);
        server.get("/listed/LIB/listed.jar").ok();
    }

    @Test
    void aFolderLooksTheSameInEveryPackaging() {
        Function<String, Archive> app = name -> wab(name, "/" + name, "1").file("a/index.html", "welcome");
        server.installAndStart(app.apply("entries"));
        server.installAndStart(app.apply("no-entries").withoutFolderEntries());
        server.console("start "
                + server.install("reference:file:" + app.apply("by-reference").explodeTo(Project.scratch())));
        server.deploy("/in-place", app.apply("in-place").explodeTo(Project.scratch()));
        for (String path : List.of("/entries", "/no-entries", "/by-reference", "/in-place")) {
            assertThat(server.awaitStatus(path + "/a/", 200).body()).isEqualTo("welcome");
            assertThat(server.get(path + "/a").header("Location")).endsWith(path + "/a/");
            assertThat(ask(server, path, "paths", "/")).isEqualTo("[/META-INF/, /WEB-INF/, /a/, /version.txt]");
        }
    }

    @Test
    void theConsoleSaysWhyABundleIsNoApp() {
        server.installAndStart(wab("slashless", "slashless", "1"));
        assertThat(listed(server, "/slashless")).contains("FAILED", "Web-ContextPath", "starts with a slash");
        assertThat(server.get("/slashless/version.txt").status()).isEqualTo(404);

        server.install(
                war("1").writeTo(Project.scratch().resolve("bare.war")).toUri().toString());
        assertThat(listed(server, "/bare")).contains("FAILED", "no Web-ContextPath", "webbundle:");

        server.install(wab("newer", "/newer", "1").header("Import-Package", "javax.servlet;version=\"[2.5,3)\""));
        assertThat(listed(server, "/newer")).contains("FAILED", "--servlet-api 2.5");

        server.install(wab("needy", "/needy", "1").header("Import-Package", "com.acme.pay;version=\"[2,3)\""));
        assertThat(listed(server, "/needy"))
                .contains("the package com.acme.pay in version 2.0.0 or later (before 3.0.0)");
        Stream.of("/slashless", "/bare", "/newer", "/needy").forEach(path -> server.console("web:undeploy " + path));
        assertThat(server.output()).doesNotContain("org.apache.felix.log.Log.bundleChanged");
    }

    @Test
    void aBundleStartsAgainWhenItsLibraryReturns() {
        Archive library = Archive.bundle("returning").file("a", "");
        long first = server.installAndStart(library);
        server.installAndStart(wab("leaning", "/leaning", "1").header("Require-Bundle", "returning"));
        awaitVersion(server, "/leaning", "1");
        server.console("uninstall " + first);
        server.console("refresh");
        Project.eventually(() -> assertThat(listed(server, "/leaning")).contains("FAILED", "returning"));
        server.installAndStart(library);
        awaitVersion(server, "/leaning", "1");
    }

    @Test
    void aRollbackUndoesAnUpdate() {
        Path file = wab("undone", "/undone", "1").toFile();
        long id = server.install(file.toUri().toString());
        server.console("start " + id);
        awaitVersion(server, "/undone", "1");
        assertThat(server.exec("web:rollback /undone").output()).contains("no earlier version");
        try (Crowd crowd = new Crowd(server, "/undone")) {
            wab("undone", "/undone", "2").writeTo(file);
            server.console("update " + id);
            assertVersion(server, "/undone", "2");
            for (String version : List.of("1", "2")) {
                server.console("web:rollback /undone");
                assertVersion(server, "/undone", version);
                crowd.awaitProgress();
            }
        }
        server.console("stop " + id);
        wab("undone", "/undone", "3").header("Require-Bundle", "absent").writeTo(file);
        server.console("update " + id);
        server.console("web:rollback /undone");
        assertVersion(server, "/undone", "2");
    }

    @Test
    void aBundleThatImportsTheAnnotationsIsNotProcessed() {
        long api = server.install(Archive.jar()
                .header("Bundle-ManifestVersion", "2")
                .header("Bundle-SymbolicName", "annotations")
                .header("Export-Package", "javax.annotation"));
        long id = server.installAndStart(
                wab("annotated", "/annotated", "1").header("Import-Package", "javax.annotation"));
        assertThat(listed(server, "/annotated")).contains("FAILED", "JSR 250");
        assertThat(server.get("/annotated/version.txt").status()).isEqualTo(404);
        server.console("uninstall " + id + " " + api);
    }
}
