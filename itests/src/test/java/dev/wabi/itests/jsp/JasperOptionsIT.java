package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Tomcat 9's options for Jasper hold for one app, or are named. */
@ParameterizedClass
@EnumSource(JasperLine.class)
class JasperOptionsIT {
    private static final String LOOSE_QUOTES = """
            <jsp:include page="show.jsp"><jsp:param name="b" value="<%= request.getParameter("a") %>"/></jsp:include>""";

    private final JasperLine line;
    private final Wabi wabi;

    JasperOptionsIT(JasperLine line) {
        this.line = line;
        wabi = line.shared();
    }

    /** @param options each as NAME=VALUE */
    private static Archive appWith(String... options) {
        StringBuilder servlet = new StringBuilder("<servlet><servlet-name>jsp</servlet-name>"
                + "<servlet-class>org.apache.jasper.servlet.JspServlet</servlet-class>");
        for (String option : options) {
            servlet.append("<init-param><param-name>%s</param-name><param-value>%s</param-value></init-param>"
                    .formatted((Object[]) option.split("=")));
        }
        return Archive.war()
                .webXml(servlet + "</servlet>")
                .file("quotes.jsp", LOOSE_QUOTES)
                .file("show.jsp", "${param.b}")
                .file("property.jsp", """
                        <% request.setAttribute("d", new java.util.Date(7)); %><jsp:getProperty name="d" property="time"/>""")
                .file("java17.jsp", """
                        <%! record Pair(int a, int b) {} %><% var p = new Pair(1, 2); %><%=
                        switch (p.a()) { case 1 -> "one " + p; default -> "other"; } %>""");
    }

    @Test
    void anOptionHoldsForItsAppAlone() {
        wabi.deploy(
                "/lenient",
                appWith("strictQuoteEscaping=false", "compilerSourceVM=17", "compilerTargetVM=17", "trimSpaces=single")
                        .declare("""
                                <context-param><param-name>org.apache.jasper.compiler.Generator.STRICT_GET_PROPERTY</param-name>
                                <param-value>false</param-value></context-param>""")
                        .file("spaces.jsp", "<%= 1 %>\n\n  <%= 2 %>\n a  b"));
        wabi.deploy("/strict", appWith());

        assertThat(wabi.get("/lenient/quotes.jsp?a=1").ok()).isEqualTo("1");
        assertThat(wabi.get("/lenient/property.jsp").ok()).isEqualTo("7");
        assertThat(wabi.get("/lenient/java17.jsp").ok()).isEqualTo("one Pair[a=1, b=2]");
        assertThat(wabi.get("/lenient/spaces.jsp").ok()).isEqualTo("1 2\n a  b");
        assertThat(Stream.of("quotes", "property", "java17"))
                .allSatisfy(
                        page -> assertThat(wabi.get("/strict/" + page + ".jsp").status())
                                .isEqualTo(500));
    }

    @Test
    void whatIsIgnoredIsNamedByTheLogAndByTheCheck() {
        Archive app = appWith("fork=false", "maxLoadedJsps=50", "enablePooling=no", "compilerSourceVM=99", "verbose=1");
        String[] named = {
            "maxLoadedJsps=50 is ignored: a page stays loaded",
            "enablePooling=no is ignored: it must be true or false",
            "compilerSourceVM=99 is ignored: this JVM takes Java 8 to ",
            "verbose=1 is ignored: Jasper has no option of this name"
        };
        wabi.deploy("/ignoring", app);

        Stream.of(named).forEach(text -> wabi.awaitOutput("/ignoring: the JSP option " + text));
        assertThat(wabi.exec("web:check '" + app.toFile() + "'").output())
                .contains(named)
                .doesNotContain("fork");
        assertThat(wabi.get("/ignoring/java17.jsp").ok()).startsWith("one");
    }

    @Test
    void theOperatorCanAskForJava25OnThatJvm() throws IOException {
        Optional<Path> home;
        try (Stream<Path> jvms = Files.list(Path.of(System.getProperty("java.home"), ".."))) {
            home = jvms.map(jvm -> jvm.resolve("release"))
                    .filter(file -> Files.isRegularFile(file)
                            && Unchecked.get(() -> Files.readString(file)).contains("JAVA_VERSION=\"25"))
                    .map(Path::getParent)
                    .findFirst();
        }
        assumeTrue(home.isPresent(), "no Java 25 is installed beside this JVM");
        Archive app = appWith("compilerSourceVM=1.8").file("java25.jsp", """
                <%! sealed interface Shape permits Flat {} enum Flat implements Shape { DOT, LINE }
                static class Late { Late(int n) { if (n < 0) throw new Error(); super(); } } %><%
                Shape shape = Flat.LINE; var _ = new Late(1);
                int n = switch (shape) { case Flat.DOT -> 0; case Flat.LINE -> java.util.List.of(1, 25).getLast(); };
                %><%= n %>""");
        try (Wabi newer = line.launch()
                .env("JAVA_HOME", home.get().toString())
                .file("etc/apps/shop.properties", "jsp.option.compilersourcevm=25")
                .deploy("shop.war", app)
                .start()) {
            assertThat(newer.get("/shop/java25.jsp").ok()).isEqualTo("25");
            assertThat(newer.get("/shop/show.jsp?b=el").ok()).isEqualTo("el");
        }
    }
}
