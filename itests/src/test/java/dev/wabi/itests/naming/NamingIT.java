package dev.wabi.itests.naming;

import static dev.wabi.itests.naming.Declarations.app;
import static dev.wabi.itests.naming.Declarations.entry;
import static dev.wabi.itests.naming.Declarations.resource;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.nio.charset.StandardCharsets;
import java.util.List;
import javax.naming.Context;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.osgi.service.component.annotations.Component;

class NamingIT {
    private static Wabi wabi;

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
