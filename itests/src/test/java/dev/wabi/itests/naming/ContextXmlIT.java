package dev.wabi.itests.naming;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Hashtable;
import javax.naming.Context;
import javax.naming.Name;
import javax.naming.Reference;
import javax.naming.spi.ObjectFactory;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Apps that bring Tomcat's context.xml. */
class ContextXmlIT {
    private static final Path H2 = Artifacts.get("h2-2.5.252.jar");
    private static final String ONE_ADDRESS =
            "<Valve className='org.apache.catalina.valves.RemoteAddrValve' allow='10\\.1\\.2\\.3'/>";

    private static Wabi wabi;

    public static class Parameter extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print(getServletContext().getInitParameter(request.getQueryString()));
        }
    }

    public static class OtherApp extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            ServletContext other = getServletContext().getContext("/other");
            if (other == null) {
                response.getWriter().print("no context");
            } else {
                other.getRequestDispatcher("/index.html").include(request, response);
            }
        }
    }

    public static class SessionStart extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) {
            request.getSession();
        }
    }

    public static class Counter {
        private int start;

        public void setStart(int start) {
            this.start = start;
        }

        public void end() {
            System.out.println("The counter from " + start + " has ended");
        }

        @Override
        public String toString() {
            return "from " + start;
        }
    }

    public static class Greeter implements ObjectFactory {
        @Override
        public Object getObjectInstance(Object reference, Name name, Context parent, Hashtable<?, ?> environment) {
            return ((Reference) reference).get("description").getContent() + " " + name;
        }
    }

    @BeforeAll
    static void start() throws IOException {
        wabi = Wabi.launch()
                .javaOptions("-Dshop.name=Acme")
                .file("lib/h2.jar", Files.readAllBytes(H2))
                .file("etc/datasources/global.properties", "url = jdbc:h2:mem:operators")
                .file("conf/context.xml", "<Context><Parameter name='common' value='for all'/></Context>")
                .file("conf/server.xml", "<Server/>")
                .file("conf/Catalina/localhost/elsewhere.xml", "<Context docBase='/srv/elsewhere'/>")
                .start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void parametersAndEntriesLieBetweenWebXmlAndTheOperator() {
        wabi.write("etc/apps/values.properties", "param.last=operator\nenv.last=3");
        wabi.deploy("/values", app("""
                <Parameter name="own" value="${shop.name}"/> <Parameter name="soft" value="context"/>
                <Parameter name="hard" value="context" override="false"/>
                <Parameter name="last" value="context" override="false"/>
                <Environment name="own" type="java.lang.Long" value="1"/>
                <Environment name="soft" type="java.lang.String" value="context"/>
                <Environment name="hard" type="java.lang.String" value="context" override="false"/>
                <Environment name="last" type="java.lang.Integer" value="2" override="false"/>
                """).declare(inWebXml("soft") + inWebXml("hard")));

        assertThat(new String[] {"own", "soft", "hard", "last"})
                .extracting(name -> wabi.get("/values/parameter?" + name).ok() + ", " + lookUp("/values", name))
                .containsExactly(
                        "Acme, Long 1", "web.xml, String web.xml", "context, String context", "operator, Integer 3");
    }

    @Test
    void aPoolUsesTheDriverInTheWarAndEndsWithTheApp() {
        wabi.deploy("/pool", app("""
                <Resource name="jdbc/book" auth="Container" type="javax.sql.DataSource" driverClassName="org.h2.Driver"
                    url="jdbc:h2:mem:book" username="ann" password="" maxActive="1" initSQL="set @first = 'ran'"
                    defaultTransactionIsolation="SERIALIZABLE"/>""").lib(H2));

        assertThat(query("/pool", "jdbc/book", "select concat(database(), user(), @first)"))
                .isEqualTo("BOOKANNran");
        assertThat(query("/pool", "jdbc/book", "select isolation_level from information_schema.sessions"))
                .isEqualTo("SERIALIZABLE");
        wabi.console("web:undeploy /pool");
        wabi.awaitOutput("jdbc/book - Shutdown completed");
        Project.eventually(() -> assertThat(wabi.console("web:leaks")).doesNotContain("/pool"));
    }

    @Test
    void aPoolMayUseTheDriverInLibAndYieldsToTheOperators() {
        wabi.write("etc/apps/pools.properties", "resource.jdbc/chosen = global");
        wabi.deploy(
                "/pools",
                app(pool("own") + pool("global") + pool("chosen")
                        + "<ResourceLink name='jdbc/linked' global='jdbc/global' type='javax.sql.DataSource'/>"));

        assertThat(new String[] {"own", "global", "chosen", "linked"})
                .extracting(name -> query("/pools", "jdbc/" + name, "select database()"))
                .containsExactly("APPS", "OPERATORS", "OPERATORS", "OPERATORS");
    }

    @Test
    void beansAndFactoriesMakeOtherResources() {
        wabi.deploy(
                "/objects",
                app("""
                <Resource name="bean/counter" type="%1$s" factory="org.apache.naming.factory.BeanFactory" start="7"
                    closeMethod="end" auth="Container"/>
                <Resource name="bean/odd" type="%1$s" factory="org.apache.naming.factory.BeanFactory" stop="7"/>
                <Resource name="text/world" type="java.lang.String" factory="%2$s" description="hello"/>
                """.formatted(Counter.class.getName(), Greeter.class.getName()))
                        .classes(Counter.class, Greeter.class));

        assertThat(lookUp("/objects", "bean/counter")).endsWith("from 7");
        assertThat(lookUp("/objects", "bean/odd")).contains("META-INF/context.xml line 3", "no setter for stop");
        assertThat(lookUp("/objects", "text/world")).isEqualTo("String hello world");
        wabi.console("web:undeploy /objects");
        wabi.awaitOutput("The counter from 7 has ended");
    }

    @Test
    void aValveGuardsStaticFilesInAWarAndInAFolder() {
        wabi.deploy("/valve", app(ONE_ADDRESS));
        wabi.deploy("/exploded", app(ONE_ADDRESS).explodeTo(Project.scratch().resolve("exploded")));
        wabi.write("etc/apps/opened.properties", "addresses.allow = 127.0.0.1");
        wabi.deploy("/opened", app(ONE_ADDRESS));

        assertThat(wabi.get("/valve/").status()).isEqualTo(403);
        assertThat(wabi.get("/exploded/index.html").status()).isEqualTo(403);
        assertThat(wabi.get("/opened/").ok()).isEqualTo("admin page");
    }

    @Test
    void anUnknownValveRefusesTheAppInADeployAndInACheck() {
        Archive app = app("<Manager pathname=''/>\n<Valve className='org.example.Sso'/>");
        String reason = "META-INF/context.xml line 2: the Valve org.example.Sso does not run";

        Outcome deployed = wabi.tryDeploy("/sso", app);
        assertThat(deployed.status()).isNotZero();
        assertThat(deployed.output()).contains(reason, "serveUnguarded=true");
        Outcome checked = Wabi.launch()
                .run(
                        "check",
                        app.toFile().toString(),
                        wabi.base()
                                .resolve("conf/Catalina/localhost/elsewhere.xml")
                                .toString());
        assertThat(checked.status()).isEqualTo(1);
        assertThat(checked.output())
                .contains(
                        "error: " + reason,
                        "warning: META-INF/context.xml line 1: <Manager>",
                        "warning: elsewhere.xml line 1: docBase is ignored");

        wabi.write("etc/apps/unguarded.properties", "serveUnguarded = true");
        wabi.deploy("/unguarded", app);
        assertThat(wabi.get("/unguarded/").ok()).isEqualTo("admin page");
        wabi.awaitOutput("It is served, as serveUnguarded is set");
    }

    @Test
    void aFileWhereTomcatKeepsItIsHonouredOrNamed() {
        wabi.write("conf/Catalina/localhost/hosted.xml", "<Context>" + ONE_ADDRESS + "</Context>");
        wabi.deploy("/hosted", app(""));
        wabi.write("deploy/beside.xml", "<Context>" + ONE_ADDRESS + "</Context>");
        wabi.drop("beside.war", app(""));

        assertThat(wabi.get("/hosted/").status()).isEqualTo(403);
        wabi.awaitStatus("/beside/", 403);
        wabi.awaitOutput("META-INF/context.xml is not used, as conf/Catalina/localhost/hosted.xml replaces it");
        wabi.awaitOutput("conf/Catalina/localhost/elsewhere.xml configures the app at /elsewhere, and deploys none");
        wabi.awaitOutput("conf/server.xml is not read");

        wabi.deploy("/later", app(""));
        wabi.write("conf/Catalina/localhost/later.xml", "<Context/>");
        wabi.awaitOutput("conf/Catalina/localhost/later.xml is new");
    }

    @Test
    void theFileForAllAppsHoldsUnlessAnAppsOwnOverridesIt() {
        wabi.deploy("/common", app(""));
        wabi.deploy("/apart", app("").file("META-INF/context.xml", "<Context override='true'/>"));

        assertThat(wabi.get("/common/parameter?common").ok()).isEqualTo("for all");
        assertThat(wabi.get("/apart/parameter?common").ok()).isEqualTo("null");
    }

    @Test
    void anEditOfAnExplodedAppsFileCounts() {
        Path folder = app("").explodeTo(wabi.base().resolve("deploy/edited"));
        wabi.awaitStatus("/edited/", 200);

        Project.write(
                folder.resolve("META-INF/context.xml"), ("<Context>" + ONE_ADDRESS + "</Context>").getBytes(UTF_8));
        wabi.awaitStatus("/edited/", 403);
    }

    @Test
    void crossContextHoldsUnlessTheOperatorForbidsIt() {
        Archive portal = app("").servlet(OtherApp.class, "/other")
                .file("META-INF/context.xml", "<Context crossContext='true'/>");
        wabi.write("etc/apps/forbidden.properties", "crossContext = false");
        wabi.deploy("/other", Archive.war().file("index.html", "the other app"));
        wabi.deploy("/portal", portal);
        wabi.deploy("/forbidden", portal);

        assertThat(wabi.get("/portal/other").ok()).isEqualTo("the other app");
        assertThat(wabi.get("/forbidden/other").ok()).isEqualTo("no context");
    }

    @Test
    void allowLinkingServesAFileBehindALink() throws IOException {
        Path folder = app("<Resources allowLinking='true'/>")
                .file("real/a.txt", "linked")
                .explodeTo(Project.scratch().resolve("linked"));
        Files.createSymbolicLink(folder.resolve("up"), Path.of("real"));
        wabi.deploy("/linked", folder);

        assertThat(wabi.get("/linked/up/a.txt").ok()).isEqualTo("linked");
    }

    @Test
    void theSessionCookieHasTheAttributesOfTheFile() {
        wabi.deploy("/cookie", app("").file("META-INF/context.xml", """
                <Context sessionCookieName="SID" sessionCookiePath="/" sessionCookieDomain="example.org" useHttpOnly="false">
                  <CookieProcessor sameSiteCookies="strict"/>
                </Context>""").servlet(SessionStart.class, "/start"));

        assertThat(wabi.get("/cookie/start").header("Set-Cookie").split("; "))
                .satisfies(parts -> assertThat(parts[0]).startsWith("SID="))
                .contains("Path=/", "Domain=example.org", "SameSite=Strict")
                .doesNotContain("HttpOnly");
    }

    private static Archive app(String elements) {
        return Archive.war()
                .servlet(Lookup.class, "/lookup")
                .servlet(Parameter.class, "/parameter")
                .file("index.html", "admin page")
                .file("META-INF/context.xml", "<Context>" + elements + "</Context>");
    }

    private static String pool(String name) {
        return "<Resource name='jdbc/" + name + "' type='javax.sql.DataSource' url='jdbc:h2:mem:apps'/>";
    }

    private static String inWebXml(String name) {
        return """
                <context-param><param-name>%1$s</param-name><param-value>web.xml</param-value></context-param>
                <env-entry><env-entry-name>%1$s</env-entry-name><env-entry-type>java.lang.String</env-entry-type>
                <env-entry-value>web.xml</env-entry-value></env-entry>""".formatted(name);
    }

    private static String lookUp(String app, String name) {
        return wabi.get(app + "/lookup?name=" + name).ok();
    }

    private static String query(String app, String name, String sql) {
        return lookUp(app, name + "&sql=" + URLEncoder.encode(sql, UTF_8));
    }
}
