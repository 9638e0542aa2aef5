package dev.wabi.itests.naming;

import static dev.wabi.itests.naming.Declarations.app;
import static dev.wabi.itests.naming.Declarations.entry;
import static dev.wabi.itests.naming.Declarations.resource;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import javax.naming.Context;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.naming.spi.InitialContextFactory;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionListener;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.osgi.service.component.annotations.Component;

class NamingIT {
    private static Wabi wabi;

    /** Looks an entry up in each callback, and in a thread. */
    public static class Everywhere implements ServletContextListener, HttpSessionListener, Filter {
        private static void see(String callback) {
            System.out.println(callback + " sees " + Lookup.describe("word"));
        }

        @Override
        public void contextInitialized(ServletContextEvent event) {
            see("contextInitialized");
            new Thread(() -> see("thread")).start();
        }

        @Override
        public void contextDestroyed(ServletContextEvent event) {
            see("contextDestroyed");
        }

        @Override
        public void sessionCreated(HttpSessionEvent event) {
            see("sessionCreated");
        }

        @Override
        public void sessionDestroyed(HttpSessionEvent event) {
            see("sessionDestroyed");
        }

        @Override
        public void init(FilterConfig config) {
            see("init");
        }

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            see("doFilter");
            chain.doFilter(request, response);
        }

        @Override
        public void destroy() {
            see("destroy");
        }
    }

    /** Uses a JNDI provider of the app's own, and the JDK's LDAP provider against a socket that only listens. */
    public static class Providers extends HttpServlet implements InitialContextFactory {
        @Override
        public Context getInitialContext(Hashtable<?, ?> environment) {
            return (Context) Proxy.newProxyInstance(
                    getClass().getClassLoader(),
                    new Class<?>[] {Context.class},
                    (proxy, method, names) -> "own " + names[0]);
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            try (ServerSocket directory = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
                Context ldap = new InitialContext(new Hashtable<>(Map.of(
                        Context.INITIAL_CONTEXT_FACTORY,
                        "com.sun.jndi.ldap.LdapCtxFactory",
                        Context.PROVIDER_URL,
                        "ldap://127.0.0.1:" + directory.getLocalPort() + "/o=shop",
                        "java.naming.ldap.version",
                        "3")));
                response.getWriter().print(new InitialContext().lookup("queue") + ", " + ldap.getNameInNamespace());
                ldap.close();
            } catch (NamingException failure) {
                throw new ServletException(failure);
            }
        }
    }

    @Component(
            service = CharSequence.class,
            property = {"osgi.jndi.service.name=text/motto", "region=eu"})
    public static class Motto implements CharSequence {
        @Override
        public int length() {
            return toString().length();
        }

        @Override
        public char charAt(int index) {
            return toString().charAt(index);
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return toString().substring(start, end);
        }

        @Override
        public String toString() {
            return "less is more";
        }
    }

    @BeforeAll
    static void start() {
        String settings = "env.mail/port = 2525 \r\nenv.extra = größer\r\nresource.chosen = (region=eu)\r\n";
        wabi = Wabi.launch()
                .file("etc/apps/a.properties", settings.getBytes(StandardCharsets.UTF_16))
                .deploy(
                        "a.war",
                        app(
                                entry("word", "String", "first"),
                                entry("mail/port", "Integer", "25"),
                                entry("mail/tls", "Boolean", " true "),
                                entry("unset", "String", null),
                                entry("malformed", "Long", "many"),
                                resource("text/motto", "java.lang.CharSequence"),
                                resource("chosen", "java.lang.CharSequence")))
                .deploy(
                        "b.war",
                        app(entry("word", "String", "second"))
                                .servlet(Providers.class, "/providers")
                                .file(
                                        "WEB-INF/classes/jndi.properties",
                                        Context.INITIAL_CONTEXT_FACTORY + "=" + Providers.class.getName()))
                .start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void eachAppHasItsOwnTypedEntriesWithTheOperatorsValues() {
        assertThat(wabi.get("/a/x?name=word").ok()).isEqualTo("String first");
        assertThat(wabi.get("/b/x?name=word").ok()).isEqualTo("String second");
        assertThat(wabi.get("/a/x?name=mail/port").ok()).isEqualTo("Integer 2525");
        assertThat(wabi.get("/a/x?name=mail/tls").ok()).isEqualTo("Boolean true");
        assertThat(wabi.get("/a/x?name=extra").ok()).isEqualTo("String größer");
        assertThat(wabi.get("/a/x?list=mail").ok()).isEqualTo("port,tls");
        assertThat(wabi.get("/b/x?name=mail/port").ok()).contains("NameNotFoundException");
    }

    @Test
    void anUnusableEntryFailsItsLookupAndAnUnusableOverrideFailsTheStart() {
        assertThat(wabi.get("/a/x?name=unset").ok())
                .contains("NameNotFoundException", "web.xml:5", "env.unset in etc/apps/a.properties");
        assertThat(wabi.get("/a/x?name=malformed").ok()).contains("\"many\" is not a java.lang.Long");

        wabi.write("etc/apps/bad.properties", "env.port = eighty");
        assertThat(wabi.tryDeploy("/bad", app(entry("port", "Integer", "80"))).output())
                .contains("env.port in etc/apps/bad.properties: \"eighty\" is not a java.lang.Integer");
    }

    @Test
    void lookupsWorkInEveryCallbackInThreadsAndInPages() {
        wabi.deploy(
                "/all",
                app(entry("word", "String", "all"))
                        .listener(Everywhere.class)
                        .filter(Everywhere.class, "/*")
                        .file("p.jsp", "<%= new javax.naming.InitialContext().lookup(\"java:comp/env/word\") %>"));
        assertThat(wabi.get("/all/p.jsp").ok()).isEqualTo("all");
        wabi.awaitOutput("thread sees String all");
        wabi.console("web:undeploy /all");

        for (String callback : List.of(
                "contextInitialized",
                "init",
                "doFilter",
                "sessionCreated",
                "sessionDestroyed",
                "destroy",
                "contextDestroyed")) {
            wabi.awaitOutput(callback + " sees String all");
        }
    }

    @Test
    void aResourceIsAServiceForAsLongAsThatIsThere() {
        long bundle = wabi.installAndStart(Archive.bundle("test.motto").classes(Motto.class));
        assertThat(wabi.get("/a/x?name=text/motto").ok()).isEqualTo("Motto less is more");
        assertThat(wabi.get("/a/x?name=chosen").ok()).isEqualTo("Motto less is more");

        wabi.console("uninstall " + bundle);
        assertThat(wabi.get("/a/x?name=text/motto").ok())
                .contains(
                        "NameNotFoundException",
                        "no java.lang.CharSequence service",
                        "resource.text/motto in etc/apps/a.properties");
    }

    @Test
    void lookupsAndOtherProvidersOutlastARestartAndARefreshOfTheBundle() {
        long naming = wabi.bundleId("dev.wabi.naming");
        assertThat(wabi.get("/b/providers").ok()).isEqualTo("own queue, o=shop");
        for (String commands : List.of("stop %1$d; start %1$d", "stop %1$d; refresh %1$d; start %1$d")) {
            wabi.console(commands.formatted(naming));
            Project.eventually(() -> {
                assertThat(wabi.get("/a/x?name=word").ok()).isEqualTo("String first");
                assertThat(wabi.get("/b/providers").ok()).isEqualTo("own queue, o=shop");
            });
        }
    }
}
