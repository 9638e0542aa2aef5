package dev.wabi.itests.servlet4;

import static dev.wabi.itests.servlet.Fixtures.param;
import static dev.wabi.itests.servlet.Fixtures.tag;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.servlet4.RegistrationApp.Counting;
import dev.wabi.itests.servlet4.RegistrationApp.Deaf;
import dev.wabi.itests.servlet4.RegistrationApp.Everything;
import dev.wabi.itests.servlet4.RegistrationApp.Failing;
import dev.wabi.itests.servlet4.RegistrationApp.Initializer;
import dev.wabi.itests.servlet4.RegistrationApp.Marking;
import dev.wabi.itests.servlet4.RegistrationApp.Module;
import dev.wabi.itests.servlet4.RegistrationApp.Named;
import dev.wabi.itests.servlet4.RegistrationApp.NeedsArgument;
import dev.wabi.itests.servlet4.RegistrationApp.Orders;
import dev.wabi.itests.servlet4.RegistrationApp.Setup;
import dev.wabi.itests.servlet4.RegistrationApp.Single;
import dev.wabi.itests.servlet4.RegistrationApp.Stateless;
import dev.wabi.itests.servlet4.RegistrationApp.Undeclared;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What an app's code adds while it starts (Servlet 4.0, 4.4 and 8.2.4). */
class RegistrationIT {
    private static final Wabi WABI = Wabi.sharedServlet4();

    private static Archive app() {
        return Servlet4Apps.war()
                .classes(Named.class, Single.class, NeedsArgument.class, Counting.class, Deaf.class, Everything.class)
                .classes(Undeclared.class, Module.class, Orders.class, Initializer.class)
                .lib("start.jar", Servlet4Apps.initializer(Initializer.class))
                .listener(Setup.class)
                .filter(Marking.class, "/*")
                .declare(param("context-param", "declared", "web.xml"))
                .declare(tag("servlet", tag("servlet-name", "open") + param("init-param", "colour", "green")))
                .declare(tag("servlet-mapping", tag("servlet-name", "open") + tag("url-pattern", "/open")))
                .declare(tag(
                        "jsp-config",
                        tag("jsp-property-group", tag("url-pattern", "*.old") + tag("el-ignored", "true"))))
                .file("WEB-INF/page.jsp", "page <%= config.getServletName() %>")
                .file("notes.txt", "notes");
    }

    @BeforeAll
    static void deploy() {
        WABI.deploy("/registration", app());
    }

    private static String transcript(String topic) {
        return WABI.get("/registration/transcript?" + topic).ok();
    }

    @Test
    void initializersComeFirstAndAddedListenersAfterTheDeclaredOnes() {
        assertThat(transcript("start")).startsWith("""
                initializer: [Orders]
                declared listener: told
                added listener: told
                servlet eager: red
                """);
    }

    @Test
    void servletsAreAddedMappedAndCompleted() {
        assertThat(transcript("servlet")).isEqualTo("""
                map: []
                parameter: true
                parameter again: false
                parameters: [colour]
                parameters kept: {colour=red}
                null parameter: IllegalArgumentException
                null value: IllegalArgumentException
                name taken: null
                no name: IllegalArgumentException
                single thread: IllegalArgumentException
                no constructor: ServletException
                conflict: [/eager]
                after conflict: []
                bad pattern: IllegalArgumentException
                root: []
                container's: []
                preliminary: null
                completed: [/open]
                page: []
                no page: IllegalArgumentException
                unknown: null
                all: [Transcript, default, eager, given, jsp, open, page]
                """);
    }

    @Test
    void addedServletsServe() {
        assertThat(WABI.get("/registration/free").ok()).startsWith("given ");
        assertThat(WABI.get("/registration/open").ok()).startsWith("open ");
        assertThat(transcript("start")).contains("servlet open: green");
        assertThat(WABI.get("/registration/notes.txt").ok()).isEqualTo("notes");
        assertThat(WABI.get("/registration/page").ok()).isEqualTo("page page");
        assertThat(transcript("late")).isEqualTo("servlet from init: done\n");
        assertThat(WABI.get("/registration/latest").ok()).startsWith("latest ");
    }

    @Test
    void filtersStandBeforeOrAfterTheDeclaredOnes() {
        assertThat(WABI.get("/registration/eager").ok()).isEqualTo("eager listener/first/second/Marking/after/byName");
        assertThat(transcript("filter")).isEqualTo("""
                patterns: [/eager, *.eager]
                names: [eager]
                declared: [/*]
                name taken: null
                no name: IllegalArgumentException
                all: [Marking, after, byName, first, forwards, second]
                """);
    }

    @Test
    void theContextTakesListenersParametersAndEncodings() {
        assertThat(transcript("context")).isEqualTo("""
                listener: done
                context listener: IllegalArgumentException
                no listener: IllegalArgumentException
                create no listener: IllegalArgumentException
                missing listener: IllegalArgumentException
                empty role: IllegalArgumentException
                parameter: true yes
                declared parameter: false
                set null parameter: NullPointerException
                get null parameter: NullPointerException
                get null attribute: NullPointerException
                version: 4.0
                loader: true
                jsp: [*.old] true null
                encoding: null
                """);
        Reply reply = WABI.get("/registration/eager");
        assertThat(reply.header("X-Encoding")).isEqualTo("UTF-16BE");
        assertThat(reply.header("Content-Type")).isEqualTo("text/plain;charset=UTF-8");
    }

    @Test
    void sessionsFollowWhatCodeHasSet() {
        assertThat(transcript("session")).isEqualTo("""
                cookie: null null -1 false
                timeout: 30
                modes: [COOKIE, URL]
                SSL: IllegalArgumentException
                changed: VISIT 7 [COOKIE]
                """);
        Reply reply = WABI.get("/registration/eager?session");
        assertThat(reply.header("Set-Cookie"))
                .startsWith("VISIT=")
                .contains("; Max-Age=600", "; Path=/;", "; HttpOnly");
        assertThat(reply.header("X-Timeout")).isEqualTo("420");
        assertThat(reply.header("X-Url")).isEqualTo("next");
    }

    @Test
    void aTagLibrarysListenerIsRestrictedAndSessionsCanGoUntracked() {
        String library = tag("tlib-version", "1.0")
                + tag("short-name", "t")
                + tag("listener", tag("listener-class", Undeclared.class.getName()));
        WABI.deploy(
                "/registration-stateless",
                Servlet4Apps.war()
                        .classes(Undeclared.class, Everything.class, Marking.class, Counting.class)
                        .servlet(Named.class, "/named")
                        .listener(Stateless.class)
                        .file(
                                "WEB-INF/t.tld",
                                "<taglib xmlns='http://java.sun.com/xml/ns/javaee' version='2.1'>" + library
                                        + "</taglib>"));
        assertThat(WABI.get("/registration-stateless/transcript?restricted").ok())
                .startsWith("addServlet: UnsupportedOperationException");
        Reply reply = WABI.get("/registration-stateless/named?session");
        assertThat(reply.header("Set-Cookie")).isNull();
        assertThat(reply.header("X-Url")).isEqualTo("next");
    }

    @Test
    void theOperatorsSettingsWinOverCode() {
        WABI.write("etc/apps/registration-set.properties", "cookieName=OPERATOR");
        WABI.deploy("/registration-set", app());
        Project.eventually(
                () -> assertThat(WABI.get("/registration-set/eager?session").header("Set-Cookie"))
                        .startsWith("OPERATOR=")
                        .contains("; Max-Age=600"));
        assertThat(WABI.console("web:info /registration-set")).containsPattern("cookieName +VISIT .* overruled");
    }

    @Test
    void aListenerThatNothingDeclaresCannotConfigure() {
        assertThat(transcript("restricted").lines().filter(line -> !line.endsWith(": UnsupportedOperationException")))
                .containsExactly("getInitParameter: web.xml");
    }

    @Test
    void aRunningAppCannotBeConfigured() {
        WABI.get("/registration/eager?configure").ok();
        assertThat(transcript("after").lines().filter(line -> !line.endsWith(": IllegalStateException")))
                .containsExactly(
                        "createServlet: done",
                        "getFilterRegistrations: done",
                        "getEffectiveMajorVersion: done",
                        "getClassLoader: done",
                        "getJspConfigDescriptor: done",
                        "getVirtualServerName: done",
                        "getSessionTimeout: done",
                        "getEffectiveSessionTrackingModes: done",
                        "getInitParameter: web.xml");
    }

    @Test
    void theConsoleSaysWhichCodeAddedWhat() {
        String setup = Pattern.quote("code in " + Setup.class.getName()) + ":\\d+";
        assertThat(WABI.console("web:explain /registration/eager"))
                .containsPattern("servlet +eager .* from " + setup)
                .containsPattern("filter +first .* from " + setup)
                .containsPattern("filter +Marking .* from web.xml:\\d+");
        assertThat(WABI.console("web:info /registration"))
                .containsPattern("Initializer .*WEB-INF/lib/start.jar")
                .containsPattern("Undeclared .*" + Pattern.quote("code in " + Initializer.class.getName()))
                .containsPattern("Counting .*" + setup)
                .containsPattern("cookieName +VISIT +" + setup)
                .containsPattern("sessionTimeoutMinutes +7 +" + setup);
    }

    @Test
    void aJspOptionThatComesTooLateIsNamed() {
        assertThat(WABI.output())
                .containsPattern("\\[/registration] The JSP options that the app's code has set are ignored");
    }

    @Test
    void anInitializerThatFailsKeepsTheAppFromStarting() {
        Outcome outcome = WABI.tryDeploy(
                "/registration-failing",
                Servlet4Apps.war().classes(Failing.class).lib("bad.jar", Servlet4Apps.initializer(Failing.class)));
        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.output())
                .contains("Initializer " + Failing.class.getName(), "WEB-INF/lib/bad.jar", "given null");
    }
}
