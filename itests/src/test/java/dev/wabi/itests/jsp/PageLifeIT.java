package dev.wabi.itests.jsp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.jsp.library.Words;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.stream.Stream;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import javax.servlet.http.HttpSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** When pages are compiled, and what is left of them. */
@ParameterizedClass
@EnumSource(JasperLine.class)
class PageLifeIT {
    private static final String TAGS = "<%@ taglib prefix='t' tagdir='/WEB-INF/tags' %>";

    private final JasperLine line;
    private final Wabi wabi;

    PageLifeIT(JasperLine line) {
        this.line = line;
        wabi = line.shared();
    }

    @Test
    void anEditInAnExplodedAppShowsAtOnce() throws IOException {
        Path app = Archive.war()
                .webXml("")
                .file("index.jsp", "one")
                .file("part.jspf", "a")
                .file("WEB-INF/tags/outer.tag", TAGS + "<t:inner/>")
                .file("WEB-INF/tags/inner.tag", "x")
                .explodeTo(Project.scratch().resolve("edited"));
        wabi.deploy("/edited", app);
        assertThat(wabi.get("/edited/").ok()).isEqualTo("one");

        Path page = Files.writeString(app.resolve("index.jsp"), "two");
        Files.setLastModifiedTime(page, FileTime.fromMillis(1_000_000_000));
        assertThat(wabi.get("/edited/").ok()).as("an older file").isEqualTo("two");

        Files.writeString(page, "<% broken %>");
        assertThat(wabi.get("/edited/").status()).isEqualTo(500);
        Files.writeString(page, TAGS + "<%@ include file='part.jspf' %><t:outer/>");
        assertThat(wabi.get("/edited/").ok()).isEqualTo("ax");

        Files.writeString(app.resolve("part.jspf"), "b");
        assertThat(wabi.get("/edited/").ok()).isEqualTo("bx");
        Files.writeString(app.resolve("WEB-INF/tags/inner.tag"), "y");
        assertThat(wabi.get("/edited/").ok()).isEqualTo("by");

        Files.delete(page);
        assertThat(wabi.get("/edited/index.jsp").status()).isEqualTo(404);
    }

    @Test
    void pagesCompileWithoutAJdkStayCompiledSurviveADamagedClassAndLetGoOfTheFirstApp() throws IOException {
        Archive app = Archive.war()
                .lib("words.jar", Words.addTo(Archive.jar(), ""))
                .file("kept.jsp", Words.DIRECTIVE + "<w:box>kept</w:box>")
                .servlet(PagesIT.Forwarder.class, "/forwarder")
                .file("index.jsp", "${1}")
                .file("torn.jsp", "torn");
        try (Wabi own = line.launch()
                .javaOptions("--limit-modules", "java.se,jdk.unsupported")
                .deploy("shop.war", app)
                .start()) {
            assertThat(own.get("/shop/kept.jsp").ok()).isEqualTo("[kept]");
            assertThat(own.get("/shop/torn.jsp").ok()).isEqualTo("torn");
            own.stop();
            FileTime compiled = Files.getLastModifiedTime(find(own, "kept_jsp.class"));
            Files.write(find(own, "torn_jsp.class"), new byte[] {1});
            own.start();

            assertThat(own.get("/shop/forwarder").ok())
                    .as("compiled under a class of the app")
                    .isEqualTo("1");
            assertThat(own.get("/shop/kept.jsp").ok()).isEqualTo("[kept]");
            assertThat(Files.getLastModifiedTime(find(own, "kept_jsp.class"))).isEqualTo(compiled);
            assertThat(own.get("/shop/torn.jsp").ok()).isEqualTo("torn");

            Files.delete(own.base().resolve("deploy/shop.war"));
            own.awaitOutput("Undeployed /shop");
            Project.eventually(() -> assertThat(own.console("web:leaks")).doesNotContain("/shop"));
        }
    }

    @Test
    void aPageThatCannotHaveItsSessionFails() {
        wabi.deploy("/no-session", Archive.war().filter(NoSessions.class, "/*").file("index.jsp", "ran"));

        assertThat(wabi.get("/no-session/index.jsp").status()).isEqualTo(500);
    }

    @Test
    void nothingOfAnUndeployedAppStaysInMemory() {
        String bean = Words.Bean.class.getCanonicalName();
        wabi.deploy(
                "/forgotten",
                Archive.war()
                        .lib("words.jar", Words.addTo(Archive.jar(), ""))
                        .file("index.jsp", Words.DIRECTIVE + """
                                <%% pageContext.setAttribute("b", new %s()); %%><w:box>${w:twice(b.name)}</w:box><%%=
                                pageContext.getExpressionEvaluator().evaluate("${b.name}", String.class, pageContext.getVariableResolver(), null)
                                %%>""".formatted(bean)));
        assertThat(wabi.get("/forgotten/").ok()).isEqualTo("[beanbean]bean");

        wabi.console("web:undeploy /forgotten");

        Project.eventually(() -> assertThat(wabi.console("web:leaks")).doesNotContain("/forgotten"));
    }

    private static Path find(Wabi wabi, String name) throws IOException {
        try (Stream<Path> files = Files.walk(wabi.base().resolve("data"))) {
            return files.filter(file -> file.endsWith(name)).findFirst().orElseThrow();
        }
    }

    public static class NoSessions implements javax.servlet.Filter {
        @Override
        public void init(FilterConfig config) {}

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            chain.doFilter(
                    new HttpServletRequestWrapper((HttpServletRequest) request) {
                        @Override
                        public HttpSession getSession() {
                            throw new IllegalStateException("no sessions today");
                        }
                    },
                    response);
        }

        @Override
        public void destroy() {}
    }
}
