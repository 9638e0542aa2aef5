package dev.wabi.itests.servlet4;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import javax.servlet.DispatcherType;
import javax.servlet.FilterChain;
import javax.servlet.Servlet;
import javax.servlet.ServletContainerInitializer;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.annotation.HandlesTypes;
import javax.servlet.annotation.HttpConstraint;
import javax.servlet.annotation.ServletSecurity;
import javax.servlet.annotation.WebFilter;
import javax.servlet.annotation.WebInitParam;
import javax.servlet.annotation.WebListener;
import javax.servlet.annotation.WebServlet;
import javax.servlet.http.HttpFilter;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Annotations, fragments, initializers and the files of jars, in each form that an app can have. */
class PluggabilityIT {
    private static final Wabi WABI = Wabi.sharedServlet4();
    private static final String SERVICE = "META-INF/services/" + ServletContainerInitializer.class.getName();
    private static final String FRAGMENT = "META-INF/web-fragment.xml";

    @WebServlet(
            name = "report",
            urlPatterns = {"/report", "/also"},
            asyncSupported = true,
            initParams = {@WebInitParam(name = "a", value = "1"), @WebInitParam(name = "b", value = "2")})
    public static class Report extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            ServletContext context = getServletContext();
            String what = request.getParameter("what");
            String path = request.getParameter("path");
            Object answer = switch (String.valueOf(what)) {
                case "null" -> getInitParameter("a") + getInitParameter("b") + request.getAttribute("filters");
                case "list" -> new TreeSet<>(context.getResourcePaths(path));
                case "real" -> Files.readString(Path.of(context.getRealPath(path)));
                case "read" -> {
                    try (InputStream in = context.getResource(path).openStream()) {
                        yield new String(in.readAllBytes(), UTF_8);
                    }
                }
                default -> context.getAttribute(what);
            };
            response.getWriter().print(answer);
        }
    }

    public static class Trace extends HttpFilter {
        @Override
        protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            Object earlier = request.getAttribute("filters");
            request.setAttribute("filters", (earlier == null ? "" : earlier) + " " + getFilterName());
            chain.doFilter(request, response);
        }
    }

    @WebFilter(filterName = "own", servletNames = "report")
    public static class ByName extends Trace {}

    @WebFilter(filterName = "annotated", value = "/*", dispatcherTypes = DispatcherType.REQUEST)
    public static class Everywhere extends Trace {}

    @WebFilter(filterName = "library", urlPatterns = "/*")
    public static class OfLibrary extends Trace {}

    @WebServlet("/closed")
    @ServletSecurity(@HttpConstraint(ServletSecurity.EmptyRoleSemantic.DENY))
    public static class Closed extends HttpServlet {}

    @WebServlet(value = "/one", urlPatterns = "/two")
    public static class Undecided extends HttpServlet {}

    @WebServlet("/report")
    public static class Rival extends HttpServlet {}

    @WebServlet(name = "unmapped", initParams = @WebInitParam(name = "a", value = "7"))
    public static class Unmapped extends Report {}

    @WebListener
    public static class Started implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            event.getServletContext().setAttribute("listener", "ran");
        }
    }

    @Retention(RetentionPolicy.RUNTIME)
    public @interface Wanted {}

    public static class WithMember {
        @Wanted
        public void method() {}
    }

    @HandlesTypes({Servlet.class, Wanted.class})
    public static class Collector implements ServletContainerInitializer {
        @Override
        public void onStartup(Set<Class<?>> classes, ServletContext context) {
            Set<String> names = new TreeSet<>();
            for (Class<?> type : classes == null ? Collections.<Class<?>>emptySet() : classes) {
                names.add(type.getName().replaceFirst(".*\\$", ""));
            }
            context.setAttribute("handled", names);
        }
    }

    private static Archive whole(Archive app) {
        return app.classes(Report.class, Trace.class, ByName.class, Everywhere.class)
                .classes(Closed.class, Started.class, WithMember.class)
                .file("assets/own.txt", "own")
                .lib(
                        "a.jar",
                        Archive.jar()
                                .classes(Collector.class, Wanted.class)
                                .file(SERVICE, "# Comment\r\n" + Collector.class.getName() + " \r\n")
                                .file(FRAGMENT, fragment("A", "<ordering><after><others/></after></ordering>"))
                                .file("META-INF/resources/assets/both.txt", "of a")
                                .file("META-INF/resources/assets/own.txt", "hidden")
                                .file("META-INF/resources/WEB-INF/secret.txt", "secret")
                                .file("META-INF/resources/docs/index.html", "welcome")
                                .file(
                                        "META-INF/resources/page.jsp",
                                        "<%@ include file='/WEB-INF/secret.txt' %>${1 + 1}")
                                .withoutFolderEntries())
                .lib(
                        "b.jar",
                        Archive.jar()
                                .classes(OfLibrary.class)
                                .file(FRAGMENT, fragment("B", ""))
                                .file("META-INF/resources/assets/both.txt", "of b"));
    }

    private static String fragment(String name, String ordering) {
        return """
                <web-fragment xmlns="http://xmlns.jcp.org/xml/ns/javaee" version="4.0"><name>%1$s</name>%2$s
                <filter><filter-name>%1$s</filter-name><filter-class>%3$s</filter-class></filter>
                <filter-mapping><filter-name>%1$s</filter-name><url-pattern>/*</url-pattern></filter-mapping>
                </web-fragment>""".formatted(name, ordering, Trace.class.getName());
    }

    @ParameterizedTest
    @ValueSource(strings = {"war", "folder", "bundle"})
    void anAppNeedsNoWebXml(String form) {
        String path = "/pluggable-" + form;
        Path file = switch (form) {
            case "war" -> whole(Archive.war()).toFile();
            case "folder" -> whole(Archive.war()).explodeTo(Project.scratch().resolve("app"));
            default ->
                whole(Archive.wab("test.pluggable", path)
                                .header("Bundle-ClassPath", "WEB-INF/classes,WEB-INF/lib/a.jar,WEB-INF/lib/b.jar")
                                .header("Import-Package", "javax.servlet,javax.servlet.http,javax.servlet.annotation"))
                        .toFile();
        };
        WABI.deploy(path, file);
        assertThat(WABI.get(path + "/also").ok()).isEqualTo("12 annotated B library A own");
        assertThat(WABI.get(path + "/closed").status()).isEqualTo(403);
        assertThat(report(path, "listener")).isEqualTo("ran");
        assertThat(report(path, "handled")).isEqualTo("[Closed, Report, WithMember]");
        assertThat(report(path, ServletContext.ORDERED_LIBS)).isEqualTo("[b.jar, a.jar]");

        assertThat(WABI.get(path + "/assets/own.txt").ok()).isEqualTo("own");
        assertThat(WABI.get(path + "/assets/both.txt").ok()).isEqualTo("of b");
        assertThat(WABI.get(path + "/docs").status()).isEqualTo(302);
        assertThat(WABI.get(path + "/docs/").ok()).isEqualTo("welcome");
        assertThat(WABI.get(path + "/WEB-INF/secret.txt").status()).isEqualTo(404);
        assertThat(WABI.get(path + "/page.jsp").ok()).isEqualTo("secret2");
        assertThat(report(path, "list&path=/assets")).isEqualTo("[/assets/both.txt, /assets/own.txt]");
        assertThat(report(path, "read&path=/WEB-INF/secret.txt")).isEqualTo("secret");
        assertThat(report(path, "real&path=/assets/both.txt")).isEqualTo("of b");

        assertThat(WABI.console("web:info " + path))
                .contains("@WebServlet on " + Report.class.getName(), "WEB-INF/lib/a.jar!/META-INF/web-fragment.xml:2");
        assertThat(WABI.console("web:check " + file))
                .contains("0 errors, 0 warnings. The app needs Servlet 3.0 or later");
    }

    @WebFilter(filterName = "own", urlPatterns = "/elsewhere")
    public static class Namesake extends Trace {}

    @Test
    void neitherALibrarysNamesakeNorAnEmptyMappingTakesAFilterAway() {
        Archive app = whole(Archive.war())
                .lib("c.jar", Archive.jar().classes(Namesake.class))
                .webXml("<filter-mapping><filter-name>library</filter-name><url-pattern/></filter-mapping>");

        assertThat(WABI.deploy("/namesake", app)).contains("has the filter name 'own' already");
        assertThat(WABI.get("/namesake/report").ok()).isEqualTo("12 library annotated B A own");
    }

    @Test
    void webXmlOverridesAnnotationsAndExcludesJars() {
        WABI.deploy("/overridden", whole(Archive.war()).webXml("""
                <absolute-ordering><name>B</name></absolute-ordering>
                <servlet><servlet-name>report</servlet-name>
                  <init-param><param-name>b</param-name><param-value>9</param-value></init-param></servlet>
                <servlet-mapping><servlet-name>report</servlet-name><url-pattern>/report</url-pattern></servlet-mapping>
                <filter-mapping><filter-name>library</filter-name><url-pattern>/elsewhere</url-pattern></filter-mapping>
                <filter-mapping><filter-name>annotated</filter-name><url-pattern/></filter-mapping>"""));
        assertThat(WABI.get("/overridden/report").ok()).isEqualTo("19 annotated B own");
        assertThat(WABI.get("/overridden/also").status()).isEqualTo(404);
        assertThat(report("/overridden", "handled")).isEqualTo("null");
        assertThat(report("/overridden", ServletContext.ORDERED_LIBS)).isEqualTo("[b.jar]");
        assertThat(WABI.get("/overridden/docs/").ok()).isEqualTo("welcome");
    }

    @Test
    void aServletWithoutAPatternCountsOnlyIfADescriptorNamesIt() {
        Archive app = Archive.war().lib("a.jar", Archive.jar().classes(Report.class, Unmapped.class));
        assertThat(WABI.deploy("/unmapped", app)).contains("it has no URL pattern, and is ignored");
        WABI.deploy("/unmapped", app.webXml("""
                <servlet-mapping><servlet-name>unmapped</servlet-name><url-pattern>/a</url-pattern></servlet-mapping>"""));
        assertThat(WABI.get("/unmapped/a").ok()).startsWith("7");
    }

    @Test
    void completeMetadataLeavesOnlyTheInitializersAndFiles() {
        WABI.deploy("/complete", whole(Archive.war()).file("WEB-INF/web.xml", """
                <web-app version="3.0" metadata-complete="true">
                <servlet><servlet-name>report</servlet-name><servlet-class>%s</servlet-class></servlet>
                <servlet-mapping><servlet-name>report</servlet-name><url-pattern>/report</url-pattern></servlet-mapping>
                </web-app>""".formatted(Report.class.getName())));
        assertThat(WABI.get("/complete/report").ok()).isEqualTo("nullnullnull");
        assertThat(WABI.get("/complete/closed").status()).isEqualTo(404);
        assertThat(report("/complete", "listener")).isEqualTo("null");
        assertThat(report("/complete", "handled")).isEqualTo("[Closed, Report, WithMember]");
        assertThat(WABI.get("/complete/assets/both.txt").ok()).isEqualTo("of b");
    }

    @Test
    void aWebBundleIsStartedByAnInitializerThatItImports() {
        String shared = Collector.class.getPackageName();
        long library = WABI.installAndStart(Archive.jar()
                .header("Bundle-ManifestVersion", "2")
                .header("Bundle-SymbolicName", "test.initializer")
                .header("Import-Package", "javax.servlet,javax.servlet.annotation")
                .header("Export-Package", shared)
                .classes(Collector.class, Wanted.class)
                .file(SERVICE, Collector.class.getName()));
        WABI.deploy(
                "/importing",
                Archive.wab("test.importing", "/importing")
                        .header("Require-Bundle", "test.initializer")
                        .classes(Report.class));
        assertThat(report("/importing", "handled")).isEqualTo("[Report]");
        WABI.console("web:undeploy /importing");
        WABI.console("uninstall " + library);
    }

    @Test
    void aDeployAndACheckRefuseTheSame() {
        refused(Archive.war().classes(Undecided.class), "$Undecided: it has both value and urlPatterns");
        refused(Archive.war().classes(Report.class, Rival.class), "the pattern '/report' is already mapped");
        refused(Archive.war().file("WEB-INF/classes/" + SERVICE, "no.Such"), "no.Such");
        refused(
                Archive.war().lib("a.jar", Archive.jar().file("META-INF/resources/../x", "")),
                "in META-INF/resources/ of a.jar, the entry ../ would leave the app's folder");
    }

    @Test
    void aCheckTellsThatALowerLevelWouldDo() {
        Archive plain = Archive.war().webXml("""
                <servlet><servlet-name>default</servlet-name>
                <servlet-class>org.apache.catalina.servlets.DefaultServlet</servlet-class>
                <init-param><param-name>readonly</param-name><param-value>false</param-value></init-param></servlet>""");
        assertThat(WABI.console("web:check " + plain.toFile()))
                .contains("web.xml line 2: the servlet 'default' ignores its parameter readonly: Wabi never changes")
                .contains("The app needs Servlet 2.4");
        assertThat(WABI.console(
                        "web:check " + Archive.war().filter(Trace.class, "/*").toFile()))
                .contains("0 errors, 0 warnings. The app needs Servlet 3.0 or later");
    }

    @Test
    void aLibraryLinksAgainstTheWebSocketTypesAndFindsNoContainer() {
        WABI.deploy("/linking", Archive.war().file("index.jsp", """
                <%= application.getAttribute(javax.websocket.server.ServerContainer.class.getName()) %>"""));
        assertThat(WABI.get("/linking/").ok()).isEqualTo("null");
    }

    private static void refused(Archive app, String reason) {
        Outcome deploy = WABI.tryDeploy("/refused", app);
        assertThat(deploy.output()).contains(reason);
        assertThat(deploy.status()).isNotZero();
        Outcome check = WABI.exec("web:check " + app.toFile());
        assertThat(check.output()).contains(reason);
        assertThat(check.status()).isNotZero();
    }

    private static String report(String app, String what) {
        return WABI.get(app + "/report?what=" + what).ok();
    }
}
