package dev.wabi.deployer.check;

import static dev.wabi.deployer.check.Classes.zip;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.deployer.descriptor.DescriptorReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckMainTest {
    private static final String WEB_XML = "WEB-INF/web.xml";
    private static final String HTTP_SERVLET = "javax/servlet/http/HttpServlet";
    private static final String V24 = "<web-app xmlns='http://java.sun.com/xml/ns/j2ee' version='2.4'>";

    @TempDir
    Path folder;

    private final Map<String, byte[]> files = new LinkedHashMap<>();

    private record Outcome(int status, List<String> lines) {}

    @Test
    void aSoundWarPasses() throws Exception {
        descriptor(
                V24,
                servlet("shop.Cart"),
                "<servlet-mapping><servlet-name>default</servlet-name><url-pattern>*.css</url-pattern></servlet-mapping>");
        files.put(
                "WEB-INF/classes/shop/Cart.class",
                type("shop/Cart", HTTP_SERVLET, "shop/Cart", "log", "(Ljava/lang/String;)V"));

        assertThat(check("2.4"))
                .isEqualTo(new Outcome(
                        0,
                        List.of(folder.resolve("a.war")
                                + ": 0 errors, 0 warnings. The app needs Servlet 2.4, which is the default")));
    }

    @Test
    void aDescriptorWithEveryElementIsValid() throws Exception {
        Path file = folder.resolve("web.xml");
        try (InputStream in = DescriptorReader.class.getResourceAsStream("whole-web.xml")) {
            Files.copy(in, file);
        }

        assertThat(run("2.4", file)).isEqualTo(new Outcome(0, List.of(file + ": 0 errors, 0 warnings")));
    }

    @Test
    void reportsEveryFaultWithItsLine() throws Exception {
        descriptor(
                V24,
                servlet("shop.Absent"),
                "<servlet-mapping><servlet-name>nobody</servlet-name><url-pattern>/a</url-pattern></servlet-mapping>",
                "<mime-mapping><mime-type>a/b</mime-type><extension>c</extension></mime-mapping>",
                "<listener><listener-class>java.lang.String</listener-class></listener>",
                "<filter><filter-name>f</filter-name><filter-class>shop.Half</filter-class></filter>",
                "<v:tuning xmlns:v='urn:vendor'/>");
        files.put("WEB-INF/classes/shop/Half.class", type("shop/Half", "lib/Base", "lib/Base", "run", "()V"));

        Outcome outcome = check("2.4");

        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.lines())
                .satisfiesExactly(
                        line -> assertThat(line).isEqualTo("error: web.xml line 2: the class shop.Absent is missing"),
                        line -> assertThat(line).contains("error: web.xml line 3:", "'nobody', which is not declared"),
                        line -> assertThat(line)
                                .contains("warning: web.xml line 4: against the 2.4 schema", "extension"),
                        line -> assertThat(line).contains("line 5:", "java.lang.String is no java.util.EventListener"),
                        line -> assertThat(line).contains("line 6:", "lib.Base, which shop.Half needs, is missing"),
                        line -> assertThat(line).startsWith("warning: web.xml line 7: <v:tuning>"),
                        line -> assertThat(line).contains("4 errors, 2 warnings"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.2", "2.3"})
    void validatesAgainstTheBundledDtd(String version) throws Exception {
        descriptor(
                "<!DOCTYPE web-app PUBLIC '-//Sun Microsystems, Inc.//DTD Web Application %s//EN' 'absent.dtd'><web-app>"
                        .formatted(version),
                "<mime-mapping>",
                "<mime-type>a/b</mime-type><extension>c</extension></mime-mapping>");

        assertThat(check("2.4").lines())
                .hasSize(2)
                .first()
                .asString()
                .contains("warning: web.xml line 2: against the " + version + " DTD", "(extension,mime-type)");
    }

    @Test
    void aCallNewerThanTheExportedApiFailsUntilThatIsRaised() throws Exception {
        descriptor(V24);
        files.put(
                "WEB-INF/classes/shop/Cart.class",
                type(
                        "shop/Cart",
                        HTTP_SERVLET,
                        "javax/servlet/ServletContext",
                        "getContextPath",
                        "()Ljava/lang/String;"));

        assertThat(check("2.4").lines())
                .contains(
                        "error: Its requests use what Servlet 2.4 lacks: WEB-INF/classes: shop.Cart line 42 calls "
                                + "ServletContext.getContextPath(). The app needs Servlet 2.5: start Wabi with --servlet-api 2.5");
        assertThat(check("2.5").status()).isZero();
    }

    @Test
    void findsInheritedCallsAndOnlyWarnsOfThoseInALibrary() throws Exception {
        descriptor(V24);
        String wrapper = "javax/servlet/http/HttpServletResponseWrapper";
        files.put(
                "WEB-INF/lib/new.jar",
                zip(Map.of("lib/Out.class", type("lib/Out", wrapper, "lib/Out", "getStatus", "()I"))));

        Outcome outcome = check("2.5");

        assertThat(outcome.status()).isZero();
        assertThat(outcome.lines())
                .contains(
                        "warning: WEB-INF/lib/new.jar calls what Servlet 2.5 lacks: Out.getStatus() in lib.Out line 42");
    }

    @Test
    void aWebBundleHasItsImportsAndOnlyItsOwnClassPath() throws Exception {
        descriptor(V24, servlet("api.Shared"), servlet("shop.Unlisted"));
        files.put(
                "WEB-INF/classes/shop/Unlisted.class",
                type("shop/Unlisted", HTTP_SERVLET, HTTP_SERVLET, "init", "()V"));
        files.put(
                JarFile.MANIFEST_NAME,
                "Bundle-SymbolicName: a\nWeb-ContextPath: /a\nImport-Package: x;version=\"[1,2)\",api\n"
                        .getBytes(UTF_8));

        assertThat(run("2.4", Files.write(folder.resolve("a.jar"), zip(files))).lines())
                .hasSize(2)
                .contains("error: web.xml line 3: the class shop.Unlisted is missing");
    }

    @Test
    void checksAnExplodedApp() throws Exception {
        Files.createDirectories(folder.resolve("WEB-INF"));
        Files.writeString(folder.resolve(WEB_XML), V24 + "\n<servlet>");

        assertThat(run("2.4", folder).lines()).first().asString().startsWith("error: web.xml line 2: ");
    }

    @Test
    void whatCannotBeReadHasAStatusOfItsOwn() throws Exception {
        Path absent = folder.resolve("absent.war");
        Outcome noArchive = run("2.4", Files.writeString(folder.resolve("text.war"), "no archive"));

        assertThat(run("2.4", absent))
                .isEqualTo(new Outcome(2, List.of(absent + " cannot be checked: there is no such file")));
        assertThat(noArchive.status()).isEqualTo(2);
        assertThat(noArchive.lines().get(0)).contains("it is not a ZIP archive");
    }

    private void descriptor(String... lines) {
        files.put(WEB_XML, (String.join("\n", lines) + "\n</web-app>").getBytes(UTF_8));
    }

    private static String servlet(String name) {
        return "<servlet><servlet-name>%s</servlet-name><servlet-class>%1$s</servlet-class></servlet>".formatted(name);
    }

    /** A class with one call, on line 42. */
    private static byte[] type(String name, String parent, String owner, String method, String descriptor) {
        return Classes.type(name, parent)
                .method("run()V", owner + "." + method + descriptor)
                .bytes();
    }

    private Outcome check(String api) throws IOException {
        return run(api, Files.write(folder.resolve("a.war"), zip(files)));
    }

    private static Outcome run(String api, Path file) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, true, UTF_8);
        int status = CheckMain.run(List.of(file.toString()), ApiLevel.ofOption(api), null, out, out);
        return new Outcome(status, bytes.toString(UTF_8).lines().toList());
    }
}
