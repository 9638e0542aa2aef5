package dev.wabi.itests.security;

import static dev.wabi.itests.security.Fixtures.basic;
import static dev.wabi.itests.servlet4.Transcript.attempt;
import static dev.wabi.itests.servlet4.Transcript.note;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.servlet.Cases;
import dev.wabi.itests.servlet4.Servlet4Apps;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.security.AccessController;
import java.util.List;
import java.util.stream.Stream;
import javax.annotation.security.DeclareRoles;
import javax.annotation.security.RunAs;
import javax.security.auth.Subject;
import javax.servlet.HttpConstraintElement;
import javax.servlet.ServletContext;
import javax.servlet.ServletContextEvent;
import javax.servlet.ServletContextListener;
import javax.servlet.ServletException;
import javax.servlet.ServletRegistration;
import javax.servlet.ServletSecurityElement;
import javax.servlet.annotation.HttpConstraint;
import javax.servlet.annotation.HttpMethodConstraint;
import javax.servlet.annotation.ServletSecurity;
import javax.servlet.annotation.ServletSecurity.EmptyRoleSemantic;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSessionEvent;
import javax.servlet.http.HttpSessionIdListener;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What Servlet 3.0 to 4.0 add to security: logins by the app's code, and constraints on servlets (13.3 and 13.4). */
class ProgrammaticSecurityIT {
    private static final Wabi WABI = Fixtures.server("4.0");

    public static class Account extends Cases implements HttpSessionIdListener {
        public Object who(HttpServletRequest request, HttpServletResponse response) {
            return request.getRemoteUser() + " " + request.getAuthType() + " "
                    + Stream.of("admin", "*", "**")
                            .filter(request::isUserInRole)
                            .toList();
        }

        public Object session(HttpServletRequest request, HttpServletResponse response) {
            return request.getSession().getAttribute("former");
        }

        public Object login(HttpServletRequest request, HttpServletResponse response) {
            return attempt(() -> request.login(request.getParameter("name"), request.getParameter("password"))) + " "
                    + who(request, response);
        }

        public Object logout(HttpServletRequest request, HttpServletResponse response) throws ServletException {
            request.logout();
            return who(request, response);
        }

        public Object authenticate(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            return request.authenticate(response) ? who(request, response) + " " + request.getParameter("item") : null;
        }

        public Object committed(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.flushBuffer();
            return attempt(() -> request.authenticate(response));
        }

        @Override
        public void sessionIdChanged(HttpSessionEvent event, String oldId) {
            event.getSession().setAttribute("former", oldId);
        }
    }

    public static class Open extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response) {}
    }

    @ServletSecurity(
            value = @HttpConstraint(rolesAllowed = "admin"),
            httpMethodConstraints = {
                @HttpMethodConstraint("GET"),
                @HttpMethodConstraint(value = "DELETE", emptyRoleSemantic = EmptyRoleSemantic.DENY)
            })
    public static class Guarded extends Open {}

    public static class Inheriting extends Guarded {}

    @ServletSecurity(httpMethodConstraints = @HttpMethodConstraint(value = "GET", rolesAllowed = "**"))
    public static class OnlyGet extends Open {}

    @ServletSecurity(@HttpConstraint(value = EmptyRoleSemantic.DENY, rolesAllowed = "admin"))
    public static class Contradictory extends Open {}

    @DeclareRoles("outsider")
    @RunAs("robot")
    public static class Declaring extends HttpServlet {
        @Override
        @SuppressWarnings("removal")
        protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter()
                    .print(List.copyOf(
                            Subject.getSubject(AccessController.getContext()).getPrincipals()));
        }
    }

    public static class Setup implements ServletContextListener {
        @Override
        public void contextInitialized(ServletContextEvent event) {
            ServletContext context = event.getServletContext();
            context.addServlet("byClass", Guarded.class).addMapping("/by-class");
            context.addServlet("instance", new Guarded()).addMapping("/instance");
            attempt(() -> context.addServlet("created", context.createServlet(Guarded.class))
                    .addMapping("/created"));
            ServletRegistration.Dynamic set = context.addServlet("set", Guarded.class);
            set.addMapping("/set", "/staff/*");
            note(
                    "security untouched",
                    () -> set.setServletSecurity(
                            new ServletSecurityElement(new HttpConstraintElement(EmptyRoleSemantic.DENY))));
            set.addMapping("/set-later");
        }
    }

    private static Archive app(String loginConfig) {
        return Servlet4Apps.war()
                .classes(Cases.class)
                .servlet(Account.class, "/account/*")
                .listener(Account.class)
                .declare(loginConfig)
                .file("login.html", "log in")
                .file("failed.html", "try again");
    }

    @BeforeAll
    static void deploy() {
        WABI.deploy("/own-login", app(""));
        WABI.deploy("/own-form", app(Fixtures.FORM));
        WABI.deploy(
                "/own-basic",
                app(Fixtures.login("BASIC"))
                        .classes(Open.class, Guarded.class)
                        .servlet(Inheriting.class, "/annotated", "/overruled")
                        .servlet(OnlyGet.class, "/only-get")
                        .servlet(Declaring.class, "/declaring")
                        .listener(Setup.class)
                        .declare(Fixtures.constraint("/staff/*", Fixtures.roles("staff"))
                                + Fixtures.constraint("/overruled", ""))
                        .declare(Fixtures.constraint("/declaring", Fixtures.roles("*")))
                        .declare("<deny-uncovered-http-methods/>"));
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /annotated, , 200", "POST, /annotated, , 401", "POST, /annotated, bob, 403",
                "POST, /annotated, alice, 200",
        "DELETE, /annotated, alice, 403", "DELETE, /overruled, , 200", "POST, /by-class, , 401",
                "POST, /created, , 401",
        "POST, /instance, , 200", "GET, /set, alice, 403", "GET, /set-later, alice, 403", "GET, /staff/x, bob, 200",
        "GET, /only-get, , 401", "GET, /only-get, carol, 200", "POST, /only-get, alice, 403"
    })
    void servletsBringTheirConstraints(String method, String path, String user, int status) {
        String[] headers = user == null ? new String[0] : basic(user, "secret");
        assertThat(WABI.visitor()
                        .send(method, "/own-basic" + path, null, headers)
                        .status())
                .isEqualTo(status);
    }

    @Test
    void whatDoesNotApplyIsNamedAndWhatDoesIsExplained() {
        assertThat(WABI.get("/own-basic/transcript?security").ok()).isEqualTo("untouched: [/staff/*]\n");
        assertThat(WABI.output()).containsPattern("The @ServletSecurity of servlet instance .* does not apply");
        assertThat(WABI.console("web:explain /own-basic/only-get"))
                .contains("@ServletSecurity of " + OnlyGet.class.getName(), "needs a login");
        assertThat(WABI.console("web:explain /own-basic/set")).containsPattern("code in .*Setup:\\d+\\) admits nobody");
    }

    @Test
    void anAnnotationThatContradictsItselfKeepsTheAppFromStarting() {
        Outcome outcome = WABI.tryDeploy(
                "/own-invalid", Servlet4Apps.war().classes(Open.class).servlet(Contradictory.class, "/*"));
        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.output())
                .contains("The @ServletSecurity of " + Contradictory.class.getName() + " is invalid");
    }

    @Test
    void metadataCompleteSwitchesOffOnlyTheAnnotationsOfDeclaredServlets() {
        WABI.deploy(
                "/own-complete",
                Servlet4Apps.metadataCompleteWar()
                        .classes(Open.class)
                        .servlet(Guarded.class, "/declared")
                        .listener(Setup.class));
        assertThat(WABI.visitor().post("/own-complete/declared", "").status()).isEqualTo(200);
        assertThat(WABI.visitor().post("/own-complete/by-class", "").status()).isEqualTo(403);
        assertThat(WABI.output()).contains("does not apply, since web.xml is metadata-complete");
    }

    @Test
    void annotationsDeclareRolesAndRunAs() {
        Wabi older = Wabi.shared("--servlet-api", "2.5");
        older.deploy("/own-run-as", Archive.war().servlet(Declaring.class, "/*"));
        assertThat(older.get("/own-run-as/").ok()).isEqualTo("[robot]");
        assertThat(WABI.get("/own-basic/declaring", basic("carol", "secret")).ok())
                .isEqualTo("[robot]");
    }

    @Test
    void aLoginLastsForTheRequestOrElseForItsSession() {
        Visitor visitor = WABI.visitor();
        assertThat(visitor.post("/own-login/account/login", "name=alice&password=wrong")
                        .ok())
                .isEqualTo("ServletException null null []");
        assertThat(visitor.post("/own-login/account/login", "name=bob&password=secret")
                        .ok())
                .isEqualTo("done bob NONE [**]");
        assertThat(visitor.get("/own-login/account/who").ok()).isEqualTo("null null []");

        visitor.get("/own-login/account/session").ok();
        String before = visitor.cookie("JSESSIONID");
        assertThat(visitor.post("/own-login/account/login", "name=alice&password=secret")
                        .ok())
                .isEqualTo("done alice NONE [admin, **]");
        assertThat(visitor.cookie("JSESSIONID")).isNotEqualTo(before);
        assertThat(visitor.post("/own-login/account/login", "name=bob&password=secret")
                        .ok())
                .isEqualTo("ServletException alice NONE [admin, **]");

        assertThat(visitor.get("/own-login/account/logout").ok()).isEqualTo("null null []");
        assertThat(visitor.get("/own-login/account/who").ok()).isEqualTo("null null []");
        assertThat(visitor.get("/own-login/account/session").ok()).isEqualTo(before);
    }

    @Test
    void aLoginByCodeSatisfiesTheConstraints() {
        Visitor visitor = WABI.visitor();
        visitor.get("/own-basic/account/session").ok();
        assertThat(visitor.post("/own-basic/account/login", "name=bob&password=secret")
                        .ok())
                .isEqualTo("done bob BASIC [**]");
        assertThat(visitor.get("/own-basic/staff/x").status()).isEqualTo(200);
        visitor.get("/own-basic/account/logout").ok();
        assertThat(visitor.get("/own-basic/staff/x").status()).isEqualTo(401);
    }

    @Test
    void authenticateChallengesByTheAppsMethod() {
        Reply challenge = WABI.get("/own-basic/account/authenticate");
        assertThat(challenge.status()).isEqualTo(401);
        assertThat(challenge.header("WWW-Authenticate")).isEqualTo("Basic realm=\"Shop\"");
        assertThat(WABI.get("/own-basic/account/authenticate", basic("bob", "secret"))
                        .ok())
                .isEqualTo("bob BASIC [**] null");
        assertThat(WABI.get("/own-basic/account/committed").ok()).isEqualTo("IllegalStateException");

        Visitor visitor = WABI.visitor();
        assertThat(visitor.post("/own-form/account/authenticate", "item=tea").ok())
                .isEqualTo("log in");
        Reply back = visitor.post("/own-form/account/j_security_check", "j_username=bob&j_password=secret");
        assertThat(visitor.get(back.header("Location")).ok()).isEqualTo("bob FORM [**] tea");
    }
}
