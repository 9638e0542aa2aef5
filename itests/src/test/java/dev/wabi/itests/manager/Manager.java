package dev.wabi.itests.manager;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.Base64;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;

/** A server with the manager on, and users whose password is {@link #PASSWORD}. */
public record Manager(Wabi wabi) {
    static final String PASSWORD = "secret";
    static final int MAX_UPLOAD_BYTES = 8 << 20;

    private static Manager shared;

    /** Answers with its version, and with the count of visits in the session if asked for one. */
    public static class Shop extends HttpServlet {
        @Override
        public void init() throws ServletException {
            if (version().startsWith("broken")) {
                throw new ServletException(version());
            }
        }

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            if (version().equals("faulty")) {
                response.sendError(500);
                return;
            }
            response.getWriter().print(version());
            if (request.getParameter("session") != null) {
                HttpSession session = request.getSession();
                int visits = session.isNew() ? 1 : (Integer) session.getAttribute("visits") + 1;
                session.setAttribute("visits", visits);
                response.getWriter().print(" " + visits);
            }
        }

        private String version() {
            return getServletContext().getInitParameter("version");
        }
    }

    public static Launch enable(Launch launch) {
        return launch.set("manager.enabled", true).set("security.hashIterations", 1000);
    }

    public static Manager of(Wabi wabi) {
        wabi.console("web:adduser ci " + PASSWORD + " manager-script");
        wabi.console("web:adduser alice " + PASSWORD + " manager-gui");
        wabi.console("web:adduser both " + PASSWORD + " manager-gui manager-script");
        wabi.console("web:adduser member " + PASSWORD + " member");
        return new Manager(wabi);
    }

    /** Each test leaves it without apps. */
    static synchronized Manager shared() {
        if (shared == null) {
            shared = of(enable(Wabi.launch())
                    .set("manager.maxUploadBytes", MAX_UPLOAD_BYTES)
                    .set("http.trustedProxies", "127.0.0.1")
                    .set("admin.port", 0)
                    .start());
        }
        return shared;
    }

    /** @param version as XML. One that starts with "broken" does not start, and "faulty" answers 500 */
    static Archive shop(String version) {
        return Archive.war().classes(Shop.class).webXml("""
                <context-param><param-name>version</param-name><param-value>%s</param-value></context-param>
                <servlet>
                  <servlet-name>shop</servlet-name><servlet-class>%s</servlet-class><load-on-startup>1</load-on-startup>
                </servlet>
                <servlet-mapping><servlet-name>shop</servlet-name><url-pattern>/</url-pattern></servlet-mapping>
                """.formatted(version, Shop.class.getName()));
    }

    static String login(String user) {
        return "Basic " + Base64.getEncoder().encodeToString((user + ":" + PASSWORD).getBytes(UTF_8));
    }

    /** @param command such as {@code stop?path=/shop} */
    public String text(String command) {
        return wabi.get("/manager/text/" + command, "Authorization", login("ci"))
                .ok();
    }

    String deploy(String query, byte[] war) {
        return wabi.visitor()
                .send("PUT", "/manager/text/deploy?" + query, war, "Authorization", login("ci"))
                .ok();
    }

    String deploy(String query, Archive war) {
        return deploy(query, war.bytes());
    }

    void undeployAll() {
        wabi.console("web:list")
                .lines()
                .filter(line -> line.startsWith("/"))
                .map(line -> line.split(" ")[0])
                .filter(path -> !path.equals("/manager"))
                .forEach(path -> wabi.console("web:undeploy '" + path + "'"));
    }
}
