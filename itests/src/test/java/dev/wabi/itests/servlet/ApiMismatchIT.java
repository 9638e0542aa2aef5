package dev.wabi.itests.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Apps that were compiled against stand-ins for later APIs, so that the JVM's own linkage errors come about. */
class ApiMismatchIT {
    private static final Wabi WABI = Wabi.shared();
    private static final Path CLASSES = Project.scratch();
    private static final Map<String, String> SOURCES = Map.of(
            "ServletContext",
            "package javax.servlet; public interface ServletContext { String getContextPath(); }",
            "AsyncContext",
            "package javax.servlet; public interface AsyncContext {}",
            "Filter",
            "package javax.servlet; public interface Filter { default void init(FilterConfig config) {} }",
            "ServletRequestWrapper",
            "package javax.servlet; public class ServletRequestWrapper { public void startAsync() {}"
                    + " public ServletRequestWrapper(ServletRequest request) {} }",
            "GenericServlet",
            "package jakarta.servlet; public class GenericServlet {}",
            "Jakarta",
            "package app; public class Jakarta extends jakarta.servlet.GenericServlet {}",
            "Bare",
            "package app; public class Bare implements javax.servlet.Filter {}",
            "Calls",
            """
            package app;
            import javax.servlet.*;
            public class Calls extends javax.servlet.http.HttpServlet {
                public void service(ServletRequest request, ServletResponse response) throws ServletException {
                    try {
                        switch (request.getParameter("call")) {
                            case "path" -> getServletContext().getContextPath();
                            case "class" -> AsyncContext.class.getName();
                            case "inherited" -> new Wrapper(request).startAsync();
                            default -> Class.forName("javax.servlet.jsp.jstl.core.Config");
                        }
                    } catch (LinkageError | ClassNotFoundException e) {
                        throw new ServletException("wrapped", e);
                    }
                }
            }
            class Wrapper extends ServletRequestWrapper { Wrapper(ServletRequest request) { super(request); } }
            """);

    @BeforeAll
    static void compile() {
        List<String> words = new ArrayList<>(List.of(
                "-proc:none",
                "-d",
                CLASSES.toString(),
                "-cp",
                Artifacts.get("servlet-api-2.4.jar").toString()));
        SOURCES.forEach((name, source) ->
                words.add(Project.write(CLASSES.resolve(name + ".java"), source.getBytes(StandardCharsets.UTF_8))
                        .toString()));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, words.toArray(String[]::new)))
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "path, The app needs Servlet 2.5: start Wabi with --servlet-api 2.5",
        "class, The app needs Servlet 3.0 or later",
        "inherited, The app needs Servlet 3.0 or later"
    })
    void aRequestThatFailsToLinkNamesTheApi(String call, String advice) throws IOException {
        String path = "/mismatch-" + call;
        WABI.deploy(path, with("app/Calls", "app/Wrapper").declare(servlet("app.Calls")));
        assertThat(WABI.get(path + "/s?call=" + call).status()).isEqualTo(500);
        WABI.awaitOutput("GET " + path + "/s failed. " + advice);
    }

    @Test
    void aLibraryBelowTheApisPackageIsNoMismatch() throws IOException {
        WABI.deploy("/mismatch-none", with("app/Calls", "app/Wrapper").declare(servlet("app.Calls")));
        assertThat(WABI.get("/mismatch-none/s?call=jstl").status()).isEqualTo(500);
        WABI.awaitOutput("GET /mismatch-none/s failed\n");
    }

    @Test
    void aFilterThatLeansOnDefaultMethodsNamesTheApi() throws IOException {
        Archive app = with("app/Bare")
                .declare("<filter><filter-name>f</filter-name><filter-class>app.Bare</filter-class></filter>");
        assertThat(WABI.tryDeploy("/mismatch-filter", app).output()).contains("needs Servlet 3.0 or later");
    }

    @Test
    void aJakartaAppIsToldSoWithOrWithoutItsApi() throws IOException {
        String listener = "<listener><listener-class>app.Jakarta</listener-class></listener>";
        for (Archive app : List.of(with("app/Jakarta"), with("app/Jakarta", "jakarta/servlet/GenericServlet"))) {
            assertThat(WABI.tryDeploy("/mismatch-jakarta", app.declare(listener))
                            .output())
                    .contains("written for jakarta.servlet");
        }
    }

    private static String servlet(String className) {
        return "<servlet><servlet-name>s</servlet-name><servlet-class>" + className + "</servlet-class>"
                + "</servlet><servlet-mapping><servlet-name>s</servlet-name><url-pattern>/s</url-pattern>"
                + "</servlet-mapping>";
    }

    private static Archive with(String... classes) throws IOException {
        Archive app = Archive.war();
        for (String name : classes) {
            app.file("WEB-INF/classes/" + name + ".class", Files.readAllBytes(CLASSES.resolve(name + ".class")));
        }
        return app;
    }
}
