package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import aQute.bnd.header.Parameters;
import aQute.bnd.osgi.Domain;
import dev.wabi.api.plugin.PluginServlet;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.servlet.Servlet;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.http.HttpService;

/** Wabi, its apps and their plugins stay on one Servlet API while the framework has a second. */
class WiringIT {
    static final Path FOREIGN_API = Artifacts.get("org.apache.felix.http.servlet-api-1.2.0.jar");

    public static class WhichApi extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            Bundle api = FrameworkUtil.getBundle(Servlet.class);
            response.getWriter()
                    .print(api.getSymbolicName() + " "
                            + api.getVersion().toString().substring(0, 3));
        }
    }

    @Component(service = Servlet.class)
    @PluginServlet(app = "/page", patterns = "/plugin")
    public static class Plugin extends WhichApi {}

    @Component
    public static class Client {
        @Activate
        public Client(@Reference HttpService http) throws Exception {
            http.registerServlet("/alias", new WhichApi(), null, null);
        }
    }

    static Archive webBundle() {
        return Archive.wab("test.web", "/bundle").servlet(WhichApi.class, "/api");
    }

    static Archive httpServiceClient() {
        return Archive.bundle("test.client").classes(WhichApi.class, Client.class);
    }

    @Test
    void holdsOnEachLevelAcrossRestartsAndRefreshes() {
        Launch launch = Wabi.launch()
                .options("--servlet-api", "2.5")
                .deploy("a-servlet-api.jar", FOREIGN_API)
                .deploy("page.war", Archive.war().file("index.jsp", "<%= 6 * 7 %>"))
                .deploy("bundle.jar", webBundle())
                .deploy("client.jar", httpServiceClient())
                .deploy("plugin.jar", Archive.bundle("test.plugin").classes(WhichApi.class, Plugin.class))
                .deploy("newer.jar", importing("test.newer", "javax.servlet;version=\"[3.1,5)\",javax.servlet.http"))
                .deploy(
                        "library.jar",
                        importing("test.library", "javax.servlet")
                                .header(
                                        "Require-Capability",
                                        "osgi.contract;filter:=\"(&(osgi.contract=JavaServlet)(version=3.1))\"")
                                .header("Export-Package", "com.acme.web;uses:=javax.servlet"))
                .deploy("user.jar", importing("test.user", "javax.servlet,com.acme.web"));
        try (Wabi wabi = launch.start()) {
            assertAllOn(wabi, "2.5");

            launch.options("--servlet-api", "2.4");
            wabi.restart();
            assertAllOn(wabi, "2.4");
            assertThat(wabi.get("/page/").ok()).isEqualTo("42");
            for (String bundle : List.of("newer", "library")) {
                wabi.process()
                        .awaitMatch("WARN .* test\\." + bundle + " \\(bundle \\d+\\) takes the Servlet API from"
                                + " org.apache.felix.http.servlet-api .* It needs version 3.1, and Wabi runs on 2.4:"
                                + " start Wabi with --servlet-api 4.0");
            }
            wabi.process().awaitMatch("WARN .* test\\.user .* takes the Servlet API .*com\\.acme\\.web");

            wabi.console("refresh dev.wabi.jsp dev.wabi.http.service test.web test.plugin");
            assertAllOn(wabi, "2.4");
            wabi.exec("refresh dev.wabi.servlet.api");
            assertAllOn(wabi, "2.4");

            launch.options("--servlet-api", "4.0");
            wabi.restart();
            assertAllOn(wabi, "4.0");
            assertThat(wabi.output()).doesNotContain("takes the Servlet API");
        }
    }

    /** Also those that the test above does not reach, and in a framework where nothing steers the resolver. */
    @Test
    void eachShippedBundleNamesWabisApiBundleInItsImports() throws IOException {
        List<Path> jars;
        try (Stream<Path> files = Stream.concat(
                Files.list(Project.INSTALLATION.resolve("bundles")), Files.list(Project.INSTALLATION.resolve("lib")))) {
            jars = files.filter(file -> file.toString().endsWith(".jar")).toList();
        }
        Parameters api = Domain.domain(Project.INSTALLATION
                        .resolve("lib/wabi-servlet-api-4.0.jar")
                        .toFile())
                .getExportPackage();
        int pinned = 0;
        for (Path jar : jars) {
            for (var imported : Domain.domain(jar.toFile()).getImportPackage().entrySet()) {
                boolean needed = imported.getKey().startsWith("javax.servlet")
                        || jar.getFileName().toString().startsWith("wabi-");
                if (needed && api.containsKey(imported.getKey())) {
                    assertThat(imported.getValue().get("bundle-symbolic-name"))
                            .as("%s in %s", imported.getKey(), jar.getFileName())
                            .isEqualTo("dev.wabi.servlet.api");
                    pinned++;
                }
            }
        }
        assertThat(pinned).isGreaterThan(10);
    }

    private static Archive importing(String symbolicName, String packages) {
        return Archive.jar()
                .header("Bundle-ManifestVersion", "2")
                .header("Bundle-SymbolicName", symbolicName)
                .header("Import-Package", packages);
    }

    private static void assertAllOn(Wabi wabi, String level) {
        for (String probe : List.of("/bundle/api", "/page/plugin", "/alias")) {
            assertThat(wabi.awaitStatus(probe, 200).body()).as(probe).isEqualTo("dev.wabi.servlet.api " + level);
        }
    }
}
