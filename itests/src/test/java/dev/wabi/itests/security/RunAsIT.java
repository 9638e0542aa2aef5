package dev.wabi.itests.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.security.AccessController;
import java.security.Principal;
import java.util.List;
import javax.security.auth.Subject;
import javax.servlet.ServletException;
import javax.servlet.UnavailableException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;

class RunAsIT {
    private static final Wabi WABI = Fixtures.server();

    public static class Probe extends HttpServlet {
        @Override
        public void init() {
            System.out.println(getServletName() + " init as " + identity());
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            if (request.getParameter("unavailable") != null) {
                throw new UnavailableException("busy", 1);
            }
            response.getWriter().print(identity() + " for " + request.getRemoteUser());
        }

        @Override
        public void destroy() {
            System.out.println(getServletName() + " destroy as " + identity());
        }

        @SuppressWarnings("removal")
        private static List<String> identity() {
            try {
                Subject subject = Runtime.version().feature() >= 18
                        ? (Subject) Subject.class.getMethod("current").invoke(null)
                        : Subject.getSubject(AccessController.getContext());
                return subject == null
                        ? List.of()
                        : subject.getPrincipals().stream()
                                .map(Principal::getName)
                                .toList();
            } catch (ReflectiveOperationException failure) {
                throw new IllegalStateException(failure);
            }
        }
    }

    @Test
    void theRoleIsTheSubjectInInitServiceAndDestroy() {
        WABI.deploy(
                "/runas",
                Archive.war()
                        .servlet(Probe.class, "/plain")
                        .declare(
                                "<servlet><servlet-name>batch</servlet-name><servlet-class>" + Probe.class.getName()
                                        + "</servlet-class><run-as><role-name>system</role-name></run-as></servlet><servlet-mapping>"
                                        + "<servlet-name>batch</servlet-name><url-pattern>/batch</url-pattern></servlet-mapping>"));

        assertThat(WABI.get("/runas/batch").ok()).isEqualTo("[system] for null");
        assertThat(WABI.get("/runas/plain").ok()).isEqualTo("[] for null");
        assertThat(WABI.get("/runas/batch?unavailable").status()).isEqualTo(503);
        WABI.console("web:undeploy /runas");
        WABI.awaitOutput("batch init as [system]");
        WABI.awaitOutput("batch destroy as [system]");
        WABI.awaitOutput("Probe destroy as []");
    }
}
