package dev.wabi.itests.security;

import static dev.wabi.itests.security.Fixtures.basic;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import javax.servlet.ServletRequestEvent;
import javax.servlet.ServletRequestListener;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An app's settings fail closed, and can restrict it to some addresses. */
class FailClosedSettingsIT {
    private static final Wabi WABI = Fixtures.server();

    public static class Parameter extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print(getServletContext().getInitParameter(request.getQueryString()));
        }
    }

    public static class Announcer implements ServletRequestListener {
        @Override
        public void requestInitialized(ServletRequestEvent event) {
            System.out.println(
                    "A request has entered " + ((HttpServletRequest) event.getServletRequest()).getContextPath());
        }

        @Override
        public void requestDestroyed(ServletRequestEvent event) {}
    }

    @Test
    void aKeyInAnotherCaseIsThatKey() {
        WABI.write("etc/apps/capital.properties", "Realm=absent\nPARAM.Colour=green\n");
        WABI.deploy("/capital", Fixtures.app(Fixtures.login("BASIC")).servlet(Parameter.class, "/parameter"));
        WABI.deploy("/capitals", Fixtures.app(Fixtures.login("BASIC")).declare(parameter("WABI.Realm", "absent")));

        assertThat(WABI.get("/capital/staff/x.do", basic("bob", "secret")).status())
                .isEqualTo(503);
        assertThat(WABI.get("/capitals/staff/x.do", basic("bob", "secret")).status())
                .isEqualTo(503);
        assertThat(WABI.get("/capital/parameter?Colour").ok()).isEqualTo("green");
    }

    @Test
    void anUnknownKeyIsNamed() {
        WABI.write("etc/apps/unknown.properties", "wokers=3\n");
        WABI.deploy("/unknown", Archive.war().file("index.html", "open"));

        WABI.awaitOutput("etc/apps/unknown.properties: wokers is no setting (did you mean workers?)");
        assertThat(WABI.get("/unknown/").ok()).isEqualTo("open");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "typo|relam=jaas|relam is no setting (did you mean realm?)",
                "value|cookieSecure=yes|cookieSecure is \"yes\", not true or false",
                "range|addresses.deny=10.0.0.256|\"10.0.0.256\" is neither an address nor a range"
            })
    void aSlipInARestrictionKeepsTheAppFromStarting(String name, String settings, String reason) {
        WABI.write("etc/apps/" + name + ".properties", settings);
        WABI.drop(name + ".war", Archive.war().file("index.html", "open"));

        Project.eventually(() -> assertThat(WABI.console("web:list")).contains(reason));
        assertThat(WABI.get("/" + name + "/").status()).isIn(404, 503);
    }

    @Test
    void soDoesOneInAContextParameter() {
        Outcome outcome = WABI.tryDeploy("/slip", Archive.war().declare(parameter("wabi.plugin.required", "sso")));

        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.output()).contains("did you mean wabi.plugins.required?");
    }

    @Test
    void aRefusedAddressReachesNothingOfTheApp() {
        Archive app = Fixtures.app(Fixtures.login("BASIC"))
                .listener(Announcer.class)
                .declare("<error-page><error-code>404</error-code><location>/failed.html</location></error-page>");
        WABI.write("etc/apps/afar.properties", "addresses.allow=10.0.0.0/8, fd00::/8\naddresses.denyStatus=404");
        WABI.write("etc/apps/near.properties", "addresses.allow=127.0.0.0/8;" + WABI.port());
        WABI.deploy("/afar", app);
        WABI.deploy("/near", app);

        assertThat(WABI.get("/afar/login.html").status()).isEqualTo(404);
        assertThat(WABI.get("/afar/x.do", "X-Forwarded-For", "10.0.0.1").body()).doesNotContain("null", "try again");
        assertThat(WABI.get("/near/login.html").ok()).isEqualTo("log in");
        assertThat(WABI.get("/near/staff/x.do").status()).isEqualTo(401);
        WABI.awaitOutput("A request has entered /near");
        assertThat(WABI.output()).doesNotContain("A request has entered /afar");
        assertThat(WABI.console("web:explain /afar/x.do")).contains("addresses.allow=10.0.0.0/8");
    }

    private static String parameter(String name, String value) {
        return "<context-param><param-name>" + name + "</param-name><param-value>" + value
                + "</param-value></context-param>";
    }
}
