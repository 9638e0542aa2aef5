package dev.wabi.itests.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The base's lib/ folder. */
class LibFolderIT {
    private static final String READ =
            "<%= new String(Thread.currentThread().getContextClassLoader().getResourceAsStream(\"site.txt\").readAllBytes()) %>";

    private static Wabi wabi;

    public static class Counter extends HttpServlet {
        private static final AtomicInteger COUNT = new AtomicInteger();

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print(COUNT.incrementAndGet());
        }
    }

    public static class SharedDriver implements Driver {
        static {
            try {
                DriverManager.registerDriver(new SharedDriver());
            } catch (SQLException e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public boolean acceptsURL(String url) {
            return url.equals("jdbc:shared");
        }

        @Override
        public Connection connect(String url, Properties info) {
            return null;
        }

        @Override
        public DriverPropertyInfo[] getPropertyInfo(String url, Properties info) {
            return new DriverPropertyInfo[0];
        }

        @Override
        public int getMajorVersion() {
            return 7;
        }

        @Override
        public int getMinorVersion() {
            return 0;
        }

        @Override
        public boolean jdbcCompliant() {
            return false;
        }

        @Override
        public Logger getParentLogger() {
            return Logger.getGlobal();
        }
    }

    @BeforeAll
    static void start() throws IOException {
        Archive jar = Archive.jar()
                .classes(Counter.class, SharedDriver.class)
                .file("META-INF/services/java.sql.Driver", SharedDriver.class.getName());
        Launch launch = Wabi.launch();
        try (Stream<Path> ofWabi = Files.list(Project.INSTALLATION.resolve("lib"))) {
            for (Path own : ofWabi.toList()) {
                launch.file("lib/" + own.getFileName(), Files.readAllBytes(own));
            }
        }
        wabi = launch.file("lib/site.txt", "shared")
                .file("lib/site.jar", jar.bytes())
                .deploy("one.war", app())
                .deploy("two.war", app().file("WEB-INF/classes/site.txt", "own"))
                .start();
    }

    private static Archive app() {
        return Archive.war()
                .file("read.jsp", READ)
                .file(
                        "jars.jsp",
                        "<%= ((java.net.URLClassLoader) Thread.currentThread().getContextClassLoader().getParent()).getURLs().length %>")
                .file("driver.jsp", "<%= java.sql.DriverManager.getDriver(\"jdbc:shared\").getMajorVersion() %>")
                .webXml(
                        "<servlet><servlet-name>c</servlet-name><servlet-class>" + Counter.class.getName()
                                + "</servlet-class></servlet>"
                                + "<servlet-mapping><servlet-name>c</servlet-name><url-pattern>/count</url-pattern></servlet-mapping>");
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void itsFilesComeAfterTheAppsOwn() {
        assertThat(wabi.get("/one/read.jsp").ok()).isEqualTo("shared");
        assertThat(wabi.get("/two/read.jsp").ok()).isEqualTo("own");
    }

    @Test
    void itsClassesExistOnceAndSeeTheServletApi() {
        assertThat(wabi.get("/one/count").ok()).isEqualTo("1");
        assertThat(wabi.get("/two/count").ok()).isEqualTo("2");
    }

    @Test
    void theJarsOfAnInstallationThatIsItsOwnBaseStayHidden() {
        assertThat(wabi.get("/one/jars.jsp").ok()).as("the folder and site.jar").isEqualTo("2");
    }

    @Test
    void itsDriversOutlastAnApp() {
        wabi.deploy("/three", app());
        assertThat(wabi.get("/three/driver.jsp").ok()).isEqualTo("7");
        wabi.console("web:undeploy /three");
        assertThat(wabi.get("/one/driver.jsp").ok()).isEqualTo("7");
    }

    @Test
    void aCheckFindsItsClasses() {
        String war = app().toFile().toString();

        assertThat(wabi.console("web:check '" + war + "'")).contains("0 errors");
        assertThat(Wabi.launch().base(wabi.base()).run("check", war).output()).contains("0 errors");
    }
}
