package dev.wabi.itests.deploy;

import static dev.wabi.itests.deploy.Apps.ask;
import static dev.wabi.itests.deploy.Apps.assertVersion;
import static dev.wabi.itests.deploy.Apps.awaitVersion;
import static dev.wabi.itests.deploy.Apps.wab;
import static dev.wabi.itests.deploy.Apps.war;
import static dev.wabi.itests.deploy.Onlooker.see;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The {@code webbundle:} scheme of OSGi Compendium 128.4. */
class WebBundleUrlIT {
    private final Wabi server = Onlooker.server();

    @Test
    void aWarBecomesAWebBundle() {
        Archive war = war("1").header("Built-By", "someone")
                .lib(Artifacts.get("servlet-api-2.4.jar"))
                .lib("first.jar", Archive.jar().header("Class-Path", "../../ext/second.jar absent.jar"))
                .file(
                        "ext/second.jar",
                        Archive.jar().header("Class-Path", "third.jar").bytes())
                .file(
                        "ext/third.jar",
                        Archive.jar()
                                .header("Class-Path", "second.jar")
                                .classes(Scripted.class)
                                .bytes())
                .file("META-INF/SIGNER.SF", "x")
                .file("META-INF/SIGNER.RSA", "x");
        long id = start(
                url(
                        war,
                        "web-contextpath=converted&BUNDLE-VERSION=1.2&Import-Package=org.osgi.framework;version=%22[1.8,2)%22&Extra=a=b"));
        awaitVersion(server, "/converted", "1");
        assertThat(Stream.of(
                                "Web-ContextPath",
                                "Bundle-ManifestVersion",
                                "Bundle-Version",
                                "Built-By",
                                "Extra",
                                "Bundle-ClassPath")
                        .map(header -> see("header", id, header)))
                .containsExactly(
                        "/converted",
                        "2",
                        "1.2",
                        "someone",
                        "a=b",
                        "WEB-INF/classes,WEB-INF/lib/first.jar,WEB-INF/lib/servlet-api-2.4.jar,ext/second.jar,ext/third.jar");
        assertThat(see("entry", id, "META-INF/SIGNER.SF") + see("entry", id, "META-INF/SIGNER.RSA"))
                .isEqualTo("falsefalse");
        assertThat(see("class", id, Scripted.class.getName())).endsWith("Scripted");
        assertThat(see("class", id, "javax.naming.Context")).endsWith("Context");
        assertThat(ask(server, "/converted", "owner", "javax.servlet.Servlet")).isEqualTo("other");
        assertThat(ask(server, "/converted", "owner", "org.osgi.framework.BundleContext"))
                .isEqualTo("other");
    }

    @Test
    void nothingOfAnOldVersionRemains() {
        Path file = war("1").writeTo(Project.scratch().resolve("with space.war"));
        String url = "webbundle:" + file.toUri() + "?Web-ContextPath=/stale";
        long id = start(url);
        awaitVersion(server, "/stale", "1");
        war("2").writeTo(file);
        server.console("update " + id);
        assertVersion(server, "/stale", "2");
        server.console("uninstall " + id);
        war("3").writeTo(file);
        start(url);
        awaitVersion(server, "/stale", "3");
    }

    @Test
    void theEmbeddedUrlKeepsItsOwnQuery() throws IOException {
        byte[] war = war("fetched").bytes();
        HttpServer repository = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        repository.createContext("/", exchange -> {
            exchange.sendResponseHeaders(
                    "war=a&v=1".equals(exchange.getRequestURI().getQuery()) ? 200 : 404, war.length);
            exchange.getResponseBody().write(war);
            exchange.close();
        });
        repository.start();
        try {
            String embedded = "http://127.0.0.1:" + repository.getAddress().getPort() + "/repo?war=a&v=1";
            String url = "webbundle:" + embedded + "?Web-ContextPath=/fetched";
            assertThat(see("url", 0, url)).isEqualTo("webbundle " + embedded + " Web-ContextPath=/fetched");
            start(url);
            awaitVersion(server, "/fetched", "fetched");
        } finally {
            repository.stop(0);
        }
    }

    @Test
    void ofABundleOnlyThePathCanChange() {
        Archive bundle = wab("moved", "/original", "1");
        assertRefused(url(bundle, "Web-ContextPath=/moved&Bundle-Version=2"), "it is a bundle already");
        long id = start(url(bundle, "Web-ContextPath=/moved"));
        awaitVersion(server, "/moved", "1");
        assertThat(see("header", id, "Import-Package"))
                .isEqualTo("javax.servlet,javax.servlet.http,org.osgi.framework");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Bundle-Version=1                              | must end in ?Web-ContextPath=/PATH
            Web-ContextPath=/a/../b                       | is not a context path
            Web-ContextPath=/x&Bundle-Version=1.x         | Bundle-Version must be
            Web-ContextPath=/x&Bundle-ManifestVersion=1   | Bundle-ManifestVersion must be 2
            Web-ContextPath=/x&Bundle-SymbolicName=a%20b  | Bundle-SymbolicName must be
            Web-ContextPath=/x&Extra=a%0AFragment-Host:%20b | is not of the form
            Web-ContextPath=/x&Import-Package=a,a         | Duplicate import
            """)
    void badParametersFailTheInstall(String query, String reason) {
        assertRefused(url(war("1"), query), reason);
    }

    private void assertRefused(String url, String reason) {
        String printed = server.exec("install '" + url + "'").output();
        assertThat(printed).doesNotContain("Bundle ID");
        Project.eventually(() -> assertThat(printed + server.output()).contains(reason));
    }

    private long start(String url) {
        long id = server.install(url);
        server.console("start " + id);
        return id;
    }

    private static String url(Archive app, String query) {
        return "webbundle:" + app.toFile().toUri() + "?" + query;
    }
}
