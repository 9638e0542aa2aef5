package dev.wabi.itests.servlet4;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.plugin.PluginFilter;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.util.stream.Stream;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpSession;
import org.junit.jupiter.api.Test;
import org.osgi.service.component.annotations.Component;

/** Choosing the level, and what differs between the levels. */
class LevelIT {
    public static class Versions extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            ServletContext context = getServletContext();
            HttpSession session = request.getSession();
            Integer visits = (Integer) session.getAttribute("visits");
            session.setAttribute("visits", visits == null ? 1 : visits + 1);
            response.getOutputStream()
                    .print(context.getMajorVersion() + "." + context.getMinorVersion()
                            + " annotations=" + has("javax.annotation.PostConstruct")
                            + " async="
                            + Stream.of(request.getClass().getMethods())
                                    .anyMatch(method -> method.getName().equals("isAsyncStarted"))
                            + " visits=" + session.getAttribute("visits"));
        }

        private static boolean has(String className) {
            try {
                return Class.forName(className) != null;
            } catch (ClassNotFoundException absent) {
                return false;
            }
        }
    }

    @Component
    @PluginFilter(app = "/app", patterns = "/*")
    public static class Stamp implements Filter {
        @Override
        public void init(FilterConfig config) {}

        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            ((HttpServletResponse) response).setHeader("X-Stamp", "plugin");
            chain.doFilter(request, response);
        }

        @Override
        public void destroy() {}
    }

    @Test
    void aBaseKeepsItsAppsPluginsAndSessionsFromLevelToLevel() {
        Launch launch = Wabi.launch()
                .deploy("app.war", Archive.war().servlet(Versions.class, "/versions"))
                .deploy("stamp.jar", Archive.bundle("test.stamp").classes(Stamp.class));
        try (Wabi wabi = launch.start()) {
            Visitor visitor = wabi.visitor();
            assertThat(visitor.get("/app/versions").ok()).isEqualTo("2.4 annotations=false async=false visits=1");

            launch.file("etc/wabi.properties", "servletApi=4.0");
            wabi.restart();
            Reply reply = visitor.get("/app/versions");
            assertThat(reply.ok()).isEqualTo("4.0 annotations=true async=true visits=2");
            assertThat(reply.header("X-Stamp")).isEqualTo("plugin");
            assertThat(reply.header("X-Powered-By")).isEqualTo("Servlet/4.0");

            launch.options("--servlet-api", "2.5");
            wabi.restart();
            assertThat(visitor.get("/app/versions").ok()).isEqualTo("2.5 annotations=true async=false visits=3");
            assertThat(wabi.console("lb -s")).doesNotContain("dev.wabi.servlet.layer");
        }
    }
}
