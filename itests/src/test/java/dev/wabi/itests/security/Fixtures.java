package dev.wabi.itests.security;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.security.Principal;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** The server that the security tests share, and the pieces of their apps. */
final class Fixtures {
    static final String FORM = "<login-config><auth-method>FORM</auth-method><form-login-config>"
            + "<form-login-page>/login.html</form-login-page><form-error-page>/failed.html</form-error-page>"
            + "</form-login-config></login-config>";
    private static final Map<String, Wabi> SERVERS = new HashMap<>();

    private Fixtures() {}

    /** Has alice (admin, staff), bob (staff) and carol (outsider), each with the password {@code secret}. */
    static Wabi server() {
        return server(Launch.USUAL_LEVEL);
    }

    static synchronized Wabi server(String level) {
        return SERVERS.computeIfAbsent(level, absent -> {
            Wabi wabi = Wabi.launch()
                    .options("--servlet-api", level)
                    .set("security.hashIterations", 1000)
                    .start();
            wabi.console("web:adduser --digest Shop alice secret admin staff");
            wabi.console("web:adduser bob secret staff");
            wabi.console("web:adduser carol secret outsider");
            return wabi;
        });
    }

    /** Says who calls and how, and ends or starts a session on request. */
    public static class Who extends HttpServlet {
        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            if (request.getParameter("forward") != null) {
                request.getRequestDispatcher(request.getParameter("forward")).forward(request, response);
                return;
            }
            if (request.getParameter("logout") != null) {
                request.getSession().invalidate();
            } else if (request.getParameter("session") != null) {
                request.getSession();
            }
            Principal principal = request.getUserPrincipal();
            response.setIntHeader("X-Length", request.getIntHeader("Content-Length"));
            response.setContentType("text/plain;charset=UTF-8");
            response.setHeader(
                    "X-Seen",
                    request.getMethod() + " " + request.getParameter("item") + " " + request.getHeader("X-Note"));
            response.getWriter()
                    .print(request.getRemoteUser() + " " + (principal == null ? null : principal.getName()) + " "
                            + request.getAuthType() + (request.isUserInRole("admin") ? " admin" : "")
                            + (request.isUserInRole("boss") ? " boss" : ""));
        }
    }

    /** {@link Who} answers at *.do; /staff/* needs the role staff and /admin/* the role admin. */
    static Archive app(String loginConfig) {
        return Archive.war()
                .classes(Who.class)
                .webXml("<servlet><servlet-name>who</servlet-name><servlet-class>" + Who.class.getName()
                        + "</servlet-class><security-role-ref><role-name>boss</role-name><role-link>admin</role-link>"
                        + "</security-role-ref></servlet><servlet-mapping><servlet-name>who</servlet-name>"
                        + "<url-pattern>*.do</url-pattern></servlet-mapping>")
                .declare(constraint("/staff/*", roles("staff")) + constraint("/admin/*", roles("admin")) + loginConfig)
                .declare("<security-role><role-name>staff</role-name></security-role>"
                        + "<security-role><role-name>admin</role-name></security-role>")
                .file("login.html", "log in")
                .file("failed.html", "try again");
    }

    static String login(String method) {
        return "<login-config><auth-method>" + method + "</auth-method><realm-name>Shop</realm-name></login-config>";
    }

    static String constraint(String pattern, String rules, String... methods) {
        return "<security-constraint><web-resource-collection><web-resource-name>x</web-resource-name><url-pattern>"
                + pattern + "</url-pattern>" + each("http-method", methods) + "</web-resource-collection>" + rules
                + "</security-constraint>\n";
    }

    static String roles(String... names) {
        return "<auth-constraint>" + each("role-name", names) + "</auth-constraint>";
    }

    static String confidential() {
        return "<user-data-constraint><transport-guarantee>CONFIDENTIAL</transport-guarantee></user-data-constraint>";
    }

    static String[] basic(String user, String password) {
        return new String[] {
            "Authorization", "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8))
        };
    }

    private static String each(String element, String... texts) {
        return Stream.of(texts)
                .map(text -> "<" + element + ">" + text + "</" + element + ">")
                .collect(Collectors.joining());
    }
}
