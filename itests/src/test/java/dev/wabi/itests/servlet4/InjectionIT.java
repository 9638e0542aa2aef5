package dev.wabi.itests.servlet4;

import static dev.wabi.itests.servlet.Fixtures.servlet;
import static dev.wabi.itests.servlet.Fixtures.tag;
import static dev.wabi.itests.servlet4.Transcript.note;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import javax.annotation.PostConstruct;
import javax.annotation.PreDestroy;
import javax.annotation.Resource;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletRequestListener;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Resources and life-cycle callbacks (Servlet 4.0, 15.5), on the two levels that have them. */
class InjectionIT {
    public static class Base extends HttpServlet {
        @Resource(name = "greeting")
        private String greeting;

        @PostConstruct
        private void first() {
            note("life base constructed", () -> greeting);
        }
    }

    public static class Annotated extends Base {
        @Resource
        private int size;

        private Long limit;
        String fromDescriptor;

        @Resource(name = "java:comp/env/limit")
        void setLimit(Long value) {
            limit = value;
        }

        @PostConstruct
        void second() {
            note(
                    "life servlet constructed",
                    () -> size + " " + limit + " " + fromDescriptor + " " + getServletConfig());
        }

        @Override
        public void init() {
            note("life servlet", () -> "init");
        }

        @Override
        public void destroy() {
            System.out.println(getServletContext().getContextPath() + " servlet destroy");
        }

        @PreDestroy
        void last() {
            System.out.println(getServletContext().getContextPath() + " servlet PreDestroy");
        }
    }

    public static class Declared implements ServletContextListener {
        private String path;

        void begin() {
            note("life listener", () -> "constructed");
        }

        void end() {
            System.out.println(path + " listener PreDestroy");
        }

        @Override
        public void contextInitialized(ServletContextEvent event) {
            path = event.getServletContext().getContextPath();
        }

        @Override
        public void contextDestroyed(ServletContextEvent event) {
            System.out.println(path + " listener destroy");
        }
    }

    public static class Passing implements Filter {
        @Resource(name = "greeting")
        String greeting;

        @Override
        public void init(FilterConfig config) {
            note("life filter", () -> greeting);
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            chain.doFilter(request, response);
        }

        @Override
        public void destroy() {}
    }

    public static class Unset extends HttpServlet {
        @Resource(name = "nowhere")
        String text = "the default";

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print(text);
        }
    }

    public static class Database extends HttpServlet {
        @Resource(name = "jdbc/injected")
        DataSource source;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print(source);
        }
    }

    public static class Linked implements ServletRequestListener {
        @Resource(name = "byLookup", lookup = "java:comp/env/greeting")
        String byAnnotation;

        @Resource(name = "alias")
        String byDescriptor;

        @PostConstruct
        void begin() {
            note("added constructed", () -> byAnnotation + " " + byDescriptor);
        }

        @PreDestroy
        void end() {
            System.out.println("A created listener is released");
        }
    }

    public static class Adding implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            ServletContext context = event.getServletContext();
            context.addListener(new Linked());
            note("added created", () -> context.createListener(Linked.class).byAnnotation);
            context.addFilter("given", new Passing());
            context.addFilter("byClass", Passing.class);
        }
    }

    public static class Twice extends HttpServlet {
        @PostConstruct
        void one() {}

        @PostConstruct
        void other() {}
    }

    public static class Throwing implements ServletRequestListener {
        @PostConstruct
        void begin() {
            throw new IllegalStateException("no licence");
        }
    }

    private static String entry(String name, Class<?> type, Object value, String more) {
        return tag(
                "env-entry",
                tag("env-entry-name", name)
                        + tag("env-entry-type", type.getName())
                        + tag("env-entry-value", value)
                        + more);
    }

    private static String callback(String kind, String method) {
        return tag(
                kind,
                tag("lifecycle-callback-class", Declared.class.getName()) + tag("lifecycle-callback-method", method));
    }

    private static Archive app(boolean metadataComplete) {
        String target = tag("injection-target-class", Annotated.class.getName())
                + tag("injection-target-name", "fromDescriptor");
        return Archive.war()
                .file(
                        "WEB-INF/web.xml",
                        "<web-app xmlns=\"http://java.sun.com/xml/ns/javaee\" version=\"2.5\" metadata-complete=\""
                                + metadataComplete + "\">\n</web-app>")
                .servlet(Transcript.class, "/transcript")
                .classes(Base.class, Annotated.class)
                .declare(servlet("annotated", Annotated.class, tag("load-on-startup", 1)))
                .servlet(Unset.class, "/unset")
                .servlet(Database.class, "/database")
                .listener(Declared.class)
                .filter(Passing.class, "/*")
                .declare(entry("greeting", String.class, "hello", tag("injection-target", target)))
                .declare(entry(Annotated.class.getName() + "/size", Integer.class, 3, ""))
                .declare(entry("limit", Long.class, 9, ""))
                .declare(callback("post-construct", "begin") + callback("pre-destroy", "end"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.5", "4.0"})
    void objectsAreInjectedBeforeTheirInitAndReleasedAfterTheirDestroy(String level) {
        Wabi wabi = Wabi.shared("--servlet-api", level);
        wabi.deploy("/injection", app(false));
        assertThat(wabi.get("/injection/transcript?life").ok()).isEqualTo("""
                listener: constructed
                filter: hello
                base constructed: hello
                servlet constructed: 3 9 hello null
                servlet: init
                """);
        assertThat(wabi.get("/injection/unset").ok()).isEqualTo("the default");

        wabi.console("web:undeploy /injection");
        wabi.awaitOutput("/injection listener PreDestroy");
        assertThat(wabi.output())
                .containsSubsequence(
                        "/injection servlet destroy",
                        "/injection servlet PreDestroy",
                        "/injection listener destroy",
                        "/injection listener PreDestroy");
    }

    @Test
    void metadataCompleteLeavesOnlyWhatTheDescriptorSays() {
        Wabi wabi = Wabi.sharedServlet4();
        wabi.deploy("/injection-complete", app(true));
        assertThat(wabi.get("/injection-complete/transcript?life").ok())
                .isEqualTo("listener: constructed\nfilter: null\nservlet: init\n");
    }

    @Test
    void whatCodeAddsIsInjectedUnlessTheAppHasMadeItItself() {
        Wabi wabi = Wabi.sharedServlet4();
        String alias = tag("env-entry-name", "alias")
                + tag("env-entry-type", String.class.getName())
                + tag("lookup-name", "java:comp/env/greeting");
        wabi.deploy(
                "/injection-added",
                Servlet4Apps.war()
                        .classes(Linked.class, Passing.class)
                        .listener(Adding.class)
                        .declare(entry("greeting", String.class, "hello", "") + tag("env-entry", alias)));
        assertThat(wabi.get("/injection-added/transcript?added").ok())
                .isEqualTo("constructed: hello hello\ncreated: hello\n");
        assertThat(wabi.get("/injection-added/transcript?life").ok()).isEqualTo("filter: null\nfilter: hello\n");
        wabi.console("web:undeploy /injection-added");
        wabi.awaitOutput("A created listener is released");
    }

    @Test
    void anAnnotationIsEnoughToGetTheOperatorsDataSource() {
        Wabi wabi = Wabi.sharedServlet4();
        wabi.write("etc/datasources/injected.properties", "url=jdbc:none:");
        wabi.deploy("/injection-database", Servlet4Apps.war().servlet(Database.class, "/database"));
        assertThat(wabi.awaitStatus("/injection-database/database", 200).body()).isEqualTo("DataSource injected");
    }

    @Test
    void whatCannotBeConstructedIsNotPutIntoService() {
        Wabi wabi = Wabi.sharedServlet4();
        wabi.deploy("/injection-twice", Servlet4Apps.war().servlet(Twice.class, "/twice"));
        assertThat(wabi.get("/injection-twice/twice").status()).isEqualTo(500);
        assertThat(wabi.console("web:info /injection-twice")).contains("one life-cycle method of each kind");
        assertThat(wabi.tryDeploy("/injection-throwing", Servlet4Apps.war().listener(Throwing.class))
                        .output())
                .contains("PostConstruct method", "no licence");
    }
}
