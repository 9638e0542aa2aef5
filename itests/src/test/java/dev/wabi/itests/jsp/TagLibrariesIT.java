package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.wabi.itests.jsp.library.Words;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import javax.servlet.jsp.tagext.TagLibraryValidator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(JasperLine.class)
class TagLibrariesIT {
    private static final String PAGE = Words.DIRECTIVE + "<w:box><w:shout text=\"${w:twice('a')}\"/></w:box>${starts}"
            + "<%= new " + Words.Bean.class.getCanonicalName() + "().getName() %>";
    private static final String SHOWN = "[AA]+bean";
    private static final String JSTL_PAGE = """
            <%@ taglib prefix="c" uri="http://java.sun.com/jsp/jstl/core" %>\
            <c:forEach var="n" begin="1" end="3"><c:out value="<${n}>"/></c:forEach>""";

    private final JasperLine line;
    private final Wabi wabi;

    TagLibrariesIT(JasperLine line) {
        this.line = line;
        wabi = line.shared();
    }

    @Test
    void aLibraryInAJarHasItsListenerStartedOnce() {
        wabi.deploy(
                "/tld-jar",
                Archive.war()
                        .lib("words.jar", Words.addTo(Archive.jar(), ""))
                        .listener(Words.Start.class)
                        .file("index.jsp", PAGE));

        assertThat(wabi.get("/tld-jar/").ok()).isEqualTo(SHOWN);
    }

    @Test
    void aLibraryMayLieAmongTheClassesBesideABrokenOne() {
        wabi.deploy(
                "/tld-classes",
                Words.addTo(Archive.war(), "WEB-INF/classes/")
                        .file("WEB-INF/broken.tld", "<taglib>\n<uri>")
                        .file("index.jsp", PAGE));

        assertThat(wabi.get("/tld-classes/").ok()).isEqualTo(SHOWN);
        wabi.awaitOutput("the tag library /WEB-INF/broken.tld line 2 is ignored");
    }

    @Test
    void aPageUsesATagLibraryAndAClassFromAnotherBundle() {
        wabi.installAndStart(Words.addTo(Archive.jar(), "")
                .header("Bundle-ManifestVersion", "2")
                .header("Bundle-SymbolicName", "test.taglib.words")
                .header("Export-Package", Words.class.getPackageName())
                .header(
                        "Import-Package",
                        "javax.servlet,javax.servlet.jsp;javax.servlet.jsp.tagext;version=\"[2.0,2.1)\""));
        wabi.installAndStart(Archive.wab("test.words.user", "/tld-bundle")
                .header("Import-Package", Words.class.getPackageName())
                .file("index.jsp", PAGE));

        assertThat(wabi.awaitStatus("/tld-bundle/", 200).body()).isEqualTo(SHOWN);
    }

    @Test
    void jstlRunsFromAWarThatNamesAnotherXmlParserAndHasItsOwnJspApi() {
        wabi.deploy(
                "/tld-jstl",
                Archive.war()
                        .lib(Artifacts.get("jstl-1.2.jar"))
                        .lib(Artifacts.jarOf(javax.servlet.jsp.JspPage.class))
                        .file(
                                "WEB-INF/classes/META-INF/services/javax.xml.parsers.DocumentBuilderFactory",
                                "absent.Parser")
                        .file("WEB-INF/classes/commons-logging.properties", "org.apache.commons.logging.Log=absent.Log")
                        .file("index.jsp", JSTL_PAGE));

        assertThat(wabi.get("/tld-jstl/").ok()).isEqualTo("&lt;1&gt;&lt;2&gt;&lt;3&gt;");
    }

    @Test
    void theLogSaysWhyALibraryCannotBeLoaded() {
        String tld = "<taglib version='2.0'><tlib-version>1</tlib-version><uri>urn:%s</uri>%s</taglib>";
        String tag = "<tag><name>shout</name><tag-class>" + Words.Shout.class.getName() + "</tag-class></tag>";
        String validator = "<validator><validator-class>" + Failing.class.getName() + "</validator-class></validator>";
        String directive = "<%@ taglib prefix='w' uri='urn:NAME' %>\n<w:shout/>";
        Archive library = Archive.jar()
                .classes(Words.Shout.class, Failing.class)
                .file("META-INF/orphan.tld", tld.formatted("orphan", tag))
                .file("META-INF/failing.tld", tld.formatted("failing", validator))
                .file("META-INF/cut.tld", "<taglib><uri>urn:cut</uri>\n<tag>");
        Archive app = Archive.war().lib("faulty.jar", library);
        List<String> names = List.of("orphan", "failing", "cut");
        names.forEach(name -> app.file(name + ".jsp", directive.replace("NAME", name)));
        wabi.deploy("/tld-faulty", app);

        names.forEach(name ->
                assertThat(wabi.get("/tld-faulty/" + name + ".jsp").status()).isEqualTo(500));
        wabi.process()
                .awaitMatch(Pattern.quote(line.at("/orphan.jsp", 2))
                        + ".*Words.Shout.*\n.*NoClassDefFoundError: .*Shouting");
        wabi.process().awaitMatch("/failing.jsp cannot be compiled.*\n.*IllegalStateException: no licence key");
        wabi.process()
                .awaitMatch("urn:cut]? cannot be resolved.*\n.*faulty.jar: the tag library META-INF/cut.tld line 2");
    }

    public static class Failing extends TagLibraryValidator {
        public Failing() {
            throw new IllegalStateException("no licence key");
        }
    }

    @Test
    void searchingForLibrariesActivatesNoLazyBundle() {
        long id = wabi.install(Archive.wab("test.lazy.pages", "/tld-lazy")
                .header("Bundle-ActivationPolicy", "lazy")
                .classes(Words.Bean.class)
                .file("index.html", "static"));
        wabi.console("start -p " + id);

        assertThat(wabi.awaitStatus("/tld-lazy/", 200).body()).isEqualTo("static");
        assertThat(wabi.console("lb -s test.lazy.pages")).contains("Starting");
    }

    @Test
    void noDtdOrTagLibraryIsFetched() throws IOException {
        List<URI> asked = new CopyOnWriteArrayList<>();
        HttpServer mock = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        mock.createContext("/", exchange -> {
            asked.add(exchange.getRequestURI());
            exchange.sendResponseHeaders(404, -1);
            exchange.close();
        });
        mock.start();
        try {
            String url = "http://127.0.0.1:" + mock.getAddress().getPort();
            wabi.deploy(
                    "/tld-offline",
                    Archive.war()
                            .classes(Words.Shout.class, Words.Shout.class.getSuperclass())
                            .file("WEB-INF/web.xml", """
                                    <!DOCTYPE web-app SYSTEM "%s/web.dtd"><web-app><taglib><taglib-uri>short</taglib-uri>
                                    <taglib-location>tlds/old.tld</taglib-location></taglib></web-app>""".formatted(url))
                            .file("WEB-INF/tlds/old.tld", """
                                    <!DOCTYPE taglib SYSTEM "%s/taglib.dtd"><taglib><tlibversion>1</tlibversion><jspversion>1.1</jspversion>
                                    <tag><name>shout</name><tagclass>%s</tagclass><bodycontent>empty</bodycontent>
                                    <attribute><name>text</name></attribute></tag></taglib>""".formatted(url, Words.Shout.class.getName()))
                            .file("index.jsp", "<%@ taglib prefix='w' uri='short' %><w:shout text='old'/>")
                            .file("remote.jsp", "<%@ taglib prefix='w' uri='" + url + "/remote.tld' %>")
                            .file("remote.jspx", "<!DOCTYPE p SYSTEM '" + url + "/page.dtd'><p/>"));

            assertThat(wabi.get("/tld-offline/").ok()).isEqualTo("OLD");
            assertThat(wabi.get("/tld-offline/remote.jsp").status()).isEqualTo(500);
            assertThat(wabi.get("/tld-offline/remote.jspx").status()).isEqualTo(500);
            assertThat(asked).isEmpty();
        } finally {
            mock.stop(0);
        }
    }
}
