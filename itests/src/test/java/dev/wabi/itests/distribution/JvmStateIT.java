package dev.wabi.itests.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.net.URL;
import java.security.Provider;
import java.security.Security;
import java.time.Year;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import java.util.TimeZone;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import javax.net.ssl.SSLContext;
import javax.security.auth.login.Configuration;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What one app does to the state of the JVM leaves the server and the other apps working. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class JvmStateIT {
    private static final Archive APP = Archive.war().servlet(Changes.class, "/do/*");

    private static Wabi wabi;

    public static class Changes extends HttpServlet {
        private final Logger log = Logger.getLogger("shop.cart.Till");

        public static class Prints extends Handler {
            @Override
            public void publish(LogRecord record) {
                System.out.println("own handler: " + record.getMessage());
            }

            @Override
            public void flush() {}

            @Override
            public void close() {
                System.out.println("own handler closed");
            }
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws ServletException {
            try {
                response.getWriter().print(change(request.getPathInfo().substring(1), request.getQueryString()));
            } catch (Exception e) {
                throw new ServletException(e);
            }
        }

        private String change(String what, String text) throws Exception {
            Logger root = Logger.getLogger("");
            switch (what) {
                case "log" -> {
                    log.fine("fine " + text);
                    log.info("info " + text);
                    log("context " + text);
                }
                case "property" -> {
                    return String.valueOf(System.getProperty(text));
                }
                case "removeHandlers" -> List.of(root.getHandlers()).forEach(root::removeHandler);
                case "viaGlobal" ->
                    Logger.getGlobal().getParent().getHandlers()[0].setLevel(Level.OFF);
                case "handlerOff" -> root.getHandlers()[0].setLevel(Level.OFF);
                case "levelOff" ->
                    List.of("", "dev.wabi", "shop")
                            .forEach(name -> Logger.getLogger(name).setLevel(Level.OFF));
                case "reset" -> LogManager.getLogManager().reset();
                case "read" -> LogManager.getLogManager().readConfiguration(off());
                case "update" -> LogManager.getLogManager().updateConfiguration(off(), key -> (old, next) -> next);
                case "locale" -> Locale.setDefault(Locale.forLanguageTag(text));
                default -> changeEverythingElse();
            }
            return "done";
        }

        private static InputStream off() {
            return new ByteArrayInputStream(".level=OFF\nhandlers=".getBytes(UTF_8));
        }

        private void changeEverythingElse() throws Exception {
            TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Chatham"));
            System.out.close();
            System.err.close();
            System.in.close();
            System.setOut(new PrintStream(OutputStream.nullOutputStream(), true, UTF_8));
            System.setErr(System.out);
            System.setIn(InputStream.nullInputStream());
            Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {});
            Security.insertProviderAt(new Provider("own", "1", "empty") {}, 1);
            SSLContext.setDefault(SSLContext.getInstance("TLS"));
            Configuration.setConfiguration(null);
            Field factory = URL.class.getDeclaredField("factory");
            factory.setAccessible(true);
            factory.set(null, null);
            URL.setURLStreamHandlerFactory(protocol -> null);
            Properties few = new Properties();
            for (String name : List.of(
                    "javax.xml.parsers.SAXParserFactory",
                    "javax.xml.parsers.DocumentBuilderFactory",
                    "javax.xml.transform.TransformerFactory",
                    "javax.xml.validation.SchemaFactory:http://www.w3.org/2001/XMLSchema",
                    "java.protocol.handler.pkgs",
                    "user.dir",
                    "java.io.tmpdir")) {
                few.setProperty(name, "no.such");
            }
            System.setProperties(few);
            Thread.currentThread().setContextClassLoader(null);
            Thread.currentThread().interrupt();
        }
    }

    @BeforeAll
    static void start() {
        wabi = Wabi.launch()
                .options("--admin-port", "0")
                .set("accessLog.enabled", true)
                .deploy("other.war", APP)
                .start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    private static void assertOthersAreLogged(String mark) {
        wabi.get("/other/do/log?" + mark).ok();
        wabi.awaitOutput("[/other] Changes: context " + mark);
        assertThat(wabi.base().resolve("logs/wabi.log"))
                .content()
                .contains("[Till] info " + mark)
                .doesNotContain("fine " + mark);
    }

    @ParameterizedTest
    @Order(1)
    @ValueSource(strings = {"removeHandlers", "viaGlobal", "handlerOff", "levelOff", "reset", "read", "update"})
    void anAppThatReconfiguresLoggingSilencesOnlyItself(String how) {
        wabi.deploy("/" + how, APP);
        wabi.get("/" + how + "/do/" + how).ok();
        wabi.get("/" + how + "/do/log?own-" + how).ok();
        assertOthersAreLogged(how);
        assertThat(wabi.output().contains("info own-" + how)).isEqualTo(how.equals("viaGlobal"));
    }

    @Test
    @Order(1)
    void anAppsLoggingPropertiesAreItsOwnAndEndWithIt() {
        String settings = """
                handlers = java.util.logging.FileHandler, %s
                java.util.logging.FileHandler.pattern = ${catalina.base}/logs/own.log
                java.util.logging.FileHandler.formatter = java.util.logging.SimpleFormatter
                java.util.logging.SimpleFormatter.format = <%%5$s>
                shop.level = FINE
                """.formatted(Changes.Prints.class.getName());
        wabi.deploy(
                "/own",
                Archive.war().servlet(Changes.class, "/do/*").file("WEB-INF/classes/logging.properties", settings));
        wabi.get("/own/do/log?mine").ok();
        assertOthersAreLogged("theirs");
        assertThat(wabi.base().resolve("logs/own.log")).hasContent("<fine mine><info mine>");
        assertThat(wabi.output()).contains("own handler: fine mine").doesNotContain("own handler: info theirs");

        wabi.console("web:undeploy /own");
        wabi.awaitOutput("own handler closed");
        Project.eventually(() -> assertThat(wabi.console("web:leaks")).doesNotContain("/own"));
    }

    @Test
    @Order(1)
    void tomcatsOwnHandlersLeadToWabisLog() {
        wabi.deploy(
                "/juli",
                Archive.war()
                        .servlet(Changes.class, "/do/*")
                        .file("WEB-INF/classes/logging.properties", "handlers=1a.org.apache.juli.FileHandler"));
        wabi.get("/juli/do/log?juli").ok();
        wabi.awaitOutput("[Till] info juli");
        assertThat(wabi.output()).contains("of /juli: the handler 1a.org.apache.juli.FileHandler cannot be made");
    }

    @Test
    @Order(1)
    void catalinaBaseIsTheBase() {
        for (String name : List.of("catalina.base", "catalina.home")) {
            assertThat(wabi.get("/other/do/property?" + name).ok())
                    .isEqualTo(wabi.base().toString());
        }
    }

    @ParameterizedTest
    @Order(2)
    @ValueSource(strings = {"tr-TR", "ar-EG-u-nu-arab", "th-TH-u-ca-buddhist-nu-thai"})
    void theServerWorksInAnyLocale(String locale) {
        wabi.get("/other/do/locale?" + locale).ok();
        assertServerWorks(locale);
        wabi.process().awaitMatch("changed the default locale from \\S+ to " + locale);
    }

    @Test
    @Order(3)
    void theServerWorksWhateverElseIsReplaced() {
        wabi.deploy("/rude", APP);
        wabi.get("/rude/do/everything").ok();
        wabi.awaitOutput("An app has replaced the system properties");
        wabi.awaitOutput("to Pacific/Chatham");
        assertServerWorks("after");
        assertThat(wabi.get("/other/do/property?catalina.base").ok())
                .isEqualTo(wabi.base().toString());
        for (String word : List.of("first", "second")) {
            wabi.process().type("echo " + word + " line");
            wabi.awaitOutput(word + " line");
        }
        assertThat(wabi.stop()).isZero();
        assertThat(wabi.output()).contains("Stopped");
    }

    private static void assertServerWorks(String name) {
        Archive app = Archive.war()
                .declare("<mime-mapping><extension>ini</extension><mime-type>text/x-ini</mime-type></mime-mapping>")
                .file("index.jsp", "<%@ page import='java.util.List' %>${6 * 7}")
                .file("a.ini", "0123456789");
        wabi.deploy("/" + name, app);
        assertThat(wabi.console("web:check '" + app.toFile() + "'")).contains("0 errors");
        assertThat(wabi.get("/" + name + "/").ok()).isEqualTo("42");
        Reply part = wabi.get("/" + name + "/a.ini", "RANGE", "bytes=1-2");
        String year = Year.now(ZoneId.of("UTC")).toString().substring(0, 3);
        assertThat(part.header("Content-Range")).isEqualTo("bytes 1-2/10");
        assertThat(part.header("Content-Type")).isEqualTo("text/x-ini");
        assertThat(part.header("Last-Modified")).matches("\\w{3}, \\d\\d \\w{3} \\d{4} [\\d:]{8} GMT");
        assertThat(part.header("Date")).contains(" " + year);
        assertThat(wabi.console("headers 0")).contains("Bundle-SymbolicName");
        assertThat(AdminPort.of(wabi).get("/metrics").ok()).contains("wabi_app_up{app=\"/" + name + "\"} 1.0");
        assertOthersAreLogged(name);
        Project.eventually(() -> assertThat(wabi.base().resolve("logs/access.log"))
                .content()
                .containsPattern("/" + year + "\\d:[\\d:]+ \\S+] \"GET /" + name + "/a.ini HTTP/1.1\" 206 2"));
    }
}
