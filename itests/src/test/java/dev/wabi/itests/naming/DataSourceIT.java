package dev.wabi.itests.naming;

import static dev.wabi.itests.naming.Declarations.app;
import static dev.wabi.itests.naming.Declarations.resource;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Artifacts;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class DataSourceIT {
    private static final Path H2 = Artifacts.get("h2-2.5.252.jar");
    private static final String TYPE = "javax.sql.DataSource";
    private static final Archive APP =
            app(resource("jdbc/shop", TYPE), resource("jdbc/Legacy", TYPE), resource("jdbc/none", TYPE));

    @Test
    void aFileAndAJarMakeAPoolThatFollowsTheFileAndKeepsNoAppInMemory() throws IOException {
        String settings = "url = jdbc:h2:mem:first \r\nuser = shop\r\npassword = pässword\r\nmaxConnections = 1\r\n";
        try (Wabi wabi = Wabi.launch()
                .file("etc/datasources/shop.properties", settings.getBytes("windows-1252"))
                .file("etc/apps/db.properties", "resource.jdbc/Legacy = shop")
                .deploy("db.war", APP)
                .start()) {
            assertThat(query(wabi, "jdbc/shop", "select 1"))
                    .contains("etc/datasources/shop.properties", "no driver takes this jdbc:h2 URL");

            Project.write(wabi.base().resolve("lib/h2.jar"), Files.readAllBytes(H2));
            assertThat(query(wabi, "jdbc/shop", "select concat(database(), ' ', user())"))
                    .isEqualTo("FIRST SHOP");
            assertThat(query(wabi, "jdbc/shop", "select set(@seen, 'pooled')")).isEqualTo("pooled");
            assertThat(query(wabi, "jdbc/Legacy", "select @seen")).isEqualTo("pooled");
            assertThat(wabi.console("inspect cap service " + wabi.bundleId("dev.wabi.naming")))
                    .contains("jdbc/shop")
                    .doesNotContain("password");

            wabi.deploy("/db", app(resource("jdbc/shop", TYPE)));
            Project.eventually(() -> assertThat(wabi.console("web:leaks")).doesNotContain("/db"));

            wabi.write("etc/datasources/shop.properties", "url = jdbc:h2:mem:second\nmaxConections = 2");
            wabi.awaitOutput("maxConections is none of the keys");
            assertThat(query(wabi, "jdbc/shop", "select database()")).isEqualTo("FIRST");
            wabi.write("etc/datasources/shop.properties", "url = jdbc:h2:mem:second\ndriver = org.h2.Driver");
            Project.eventually(() ->
                    assertThat(query(wabi, "jdbc/shop", "select database()")).isEqualTo("SECOND"));
        }
    }

    @Test
    void theDriverMayBeABundleAndAMissingSourceSaysWhatToDo() {
        try (Wabi wabi = Wabi.launch()
                .file("etc/datasources/shop.properties", "url = jdbc:h2:mem:bundled")
                .deploy("h2.jar", H2)
                .deploy("db.war", APP)
                .start()) {
            assertThat(query(wabi, "jdbc/shop", "select database()")).isEqualTo("BUNDLED");
            assertThat(query(wabi, "jdbc/none", "select 1"))
                    .contains("NameNotFoundException", "etc/datasources/NAME.properties");
        }
    }

    @Test
    void aMistakeInTheFileStopsTheStartAndIsNamed() {
        Outcome outcome = Wabi.launch()
                .file("etc/datasources/shop.properties", "url = jdbc:h2:mem:x\nmaxConnections = many")
                .run();

        assertThat(outcome.status()).isNotZero();
        assertThat(outcome.output()).contains("etc/datasources/shop.properties: maxConnections must be a whole number");
    }

    private static String query(Wabi wabi, String name, String sql) {
        return wabi.get("/db/x?name=" + name + "&sql=" + URLEncoder.encode(sql, UTF_8))
                .ok();
    }
}
