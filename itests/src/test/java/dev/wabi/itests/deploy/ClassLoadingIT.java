package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.ask;
import static dev.wabi.itests.deploy.Apps.newFile;
import static dev.wabi.itests.deploy.Apps.scripted;
import static dev.wabi.itests.deploy.Apps.wab;
import static dev.wabi.itests.deploy.Apps.war;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Wabi;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A WAR loads classes as it would on Tomcat. */
class ClassLoadingIT {
    private static final Wabi SERVER = Wabi.shared();

    @BeforeAll
    static void deploy() {
        SERVER.deploy(
                "/loads",
                war("1").lib(
                                "text.jar",
                                Archive.jar().file("com/acme/word", "one").file("version", "from the jar"))
                        .lib(Artifacts.get("servlet-api-2.4.jar"))
                        .file("WEB-INF/classes/org/w3c/dom/Document.class", "not a class, so it must not be loaded"));
        SERVER.deploy(
                "/loads-too",
                war("1").lib(
                                "text.jar",
                                Archive.jar().file("com/acme/word", "two").classes(Scripted.class)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "java.sql.Driver",
                "javax.naming.InitialContext",
                "org.w3c.dom.Document",
                "sun.misc.Unsafe",
                "com.sun.net.httpserver.HttpServer",
                "com.sun.source.tree.Tree",
                "javax.servlet.Filter",
                "javax.servlet.jsp.PageContext",
                "javax.el.ELContext",
                "org.apache.jasper.runtime.HttpJspBase"
            })
    void thePlatformAndTheContainerWin(String name) {
        assertThat(ask(SERVER, "/loads", "owner", name)).isEqualTo("other");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "org.slf4j.Logger",
                "io.netty.buffer.ByteBuf",
                "org.apache.felix.framework.Felix",
                "org.osgi.framework.Bundle",
                "dev.wabi.api.app.Router",
                "dev.wabi.launcher.Main",
                "dev.wabi.itests.deploy.Scripted"
            })
    void neitherWabiNorAnotherAppIsSeen(String name) {
        assertThat(ask(SERVER, "/loads", "class", name)).isEqualTo("ClassNotFoundException");
        assertThat(ask(SERVER, "/loads", "urls", name.replace('.', '/') + ".class"))
                .isEqualTo("[]");
    }

    @Test
    void eachAppHasItsOwnVersionOfALibrary() {
        assertThat(ask(SERVER, "/loads", "read", "com/acme/word")).isEqualTo("one");
        assertThat(ask(SERVER, "/loads-too", "read", "/com/acme/word")).isEqualTo("two");
        assertThat(ask(SERVER, "/loads-too", "owner", Scripted.class.getName())).isEqualTo("app");
    }

    @Test
    void classesComeBeforeJarsAndScannersUnderstandTheUrls() {
        assertThat(ask(SERVER, "/loads", "urls", "version"))
                .matches("\\[file:.*/WEB-INF/classes/version, jar:file:.*/text.jar!/version]");
    }

    @Test
    void providersInTheJdksOwnModulesAreFound() {
        assertThat(ask(SERVER, "/loads", "random", "")).isEqualTo("L64X128MixRandom");
    }

    @Test
    void aPackedAppHasARealWritableFolder() {
        assertThat(Path.of(ask(SERVER, "/loads", "realPath", "/")))
                .isDirectory()
                .isWritable()
                .startsWith(SERVER.base());
        assertThat(ask(SERVER, "/loads", "url", "/")).startsWith("file:").endsWith("/");
    }

    @Test
    void aWarWhoseOsgiHeadersCannotBeMetRunsAsAWar() {
        Archive dual = war("1").lib("text.jar", Archive.jar().file("com/acme/word", "own"))
                .header("Bundle-ManifestVersion", "2")
                .header("Bundle-SymbolicName", "dual")
                .header("Bundle-ClassPath", "WEB-INF/classes,WEB-INF/lib/text.jar")
                .header("Bundle-Activator", "com.acme.Absent")
                .header("Import-Package", "javax.servlet;version=\"[3,4)\",org.apache.karaf.jaas")
                .header("Web-ContextPath", "/dual");
        assertThat(SERVER.deploy("/dual", dual)).contains("runs as a plain WAR", "org.apache.karaf.jaas");
        assertThat(ask(SERVER, "/dual", "read", "com/acme/word")).isEqualTo("own");
    }

    @ParameterizedTest
    @ValueSource(strings = {".", "WEB-INF/classes", "WEB-INF/classes,WEB-INF/lib/text.jar"})
    void aWarWithStrayOsgiHeadersRunsAsAWarAlthoughItWouldResolve(String classPath) {
        Archive stray = war("1").lib("text.jar", Archive.jar().file("com/acme/word", "own"))
                .header("Bundle-ManifestVersion", "2")
                .header("Bundle-SymbolicName", "stray")
                .header("Bundle-ClassPath", classPath)
                .header("Web-ContextPath", "/stray");
        assertThat(SERVER.deploy("/stray", stray)).contains("runs as a plain WAR");
        assertThat(ask(SERVER, "/stray", "read", "com/acme/word")).isEqualTo("own");
    }

    public static class First {}

    public static class Second {}

    @Test
    void sealsIndexesAndBadClassPathsOfJarsHaveNoEffect() {
        SERVER.deploy(
                "/odd-jars",
                war("1").lib("a.jar", Archive.jar().header("Sealed", "true").classes(First.class))
                        .lib(
                                "b.jar",
                                Archive.jar()
                                        .header("Class-Path", "C:\\lib\\x.jar")
                                        .classes(Second.class))
                        .lib(
                                "c.jar",
                                Archive.jar()
                                        .file(
                                                "META-INF/INDEX.LIST",
                                                "JarIndex-Version: 1.0\n\nc.jar\n\nd.jar\ncom/acme\n\n"))
                        .lib("d.jar", Archive.jar().file("a b#c%ü.txt", "odd"))
                        .lib("e.jar", Archive.jar().file("com/acme/word", "found"))
                        .file("WEB-INF/lib/empty.jar", ""));

        assertThat(ask(SERVER, "/odd-jars", "owner", First.class.getName())).isEqualTo("app");
        assertThat(ask(SERVER, "/odd-jars", "owner", Second.class.getName())).isEqualTo("app");
        assertThat(ask(SERVER, "/odd-jars", "read", "com/acme/word")).isEqualTo("found");
        assertThat(ask(SERVER, "/odd-jars", "read", "a b#c%ü.txt")).isEqualTo("odd");
        assertThat(SERVER.console("web:info /odd-jars")).contains("WEB-INF/lib/empty.jar cannot be read");
    }

    @Test
    void resourceNamesAreNormalisedAndMayReachTheAppsFilesButNoOthers() {
        assertThat(ask(SERVER, "/loads", "read", "//com/./x/../acme//word")).isEqualTo("one");
        assertThat(ask(SERVER, "/loads", "read", "../web.xml")).contains("<web-app");
        assertThat(ask(SERVER, "/loads", "urls", "../../../work")).isEqualTo("[]");
    }

    @Test
    void everyCallbackHasItsOwnAppsContextLoader() {
        Path journal = newFile();
        try (Wabi oneWorker = Wabi.launch().set("http.workers", 1).start()) {
            List<String> names = List.of("left", "right");
            names.forEach(name ->
                    oneWorker.deploy("/" + name, scripted(wab(name, "/" + name, "1"), "journal", journal)));
            names.forEach(name -> oneWorker.get("/" + name + "/scripted").ok());
            names.forEach(name -> oneWorker.console("web:undeploy /" + name));
        }
        assertThat(journal).content().hasLineCount(16).doesNotContain("foreign");
    }
}
