package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** An app's settings that cannot be read never pass for no settings. */
class AppSettingsFileIT {
    private static final Archive APP = Archive.war().file("index.html", "open");
    private static final String BAD = "stopFirst=true\nparam.path=C:\\users";

    private static Wabi wabi;

    @BeforeAll
    static void start() throws IOException {
        Launch launch = Wabi.launch()
                .file("etc/apps/bad.properties", BAD)
                .deploy("bad.war", APP)
                .deploy("linked.war", APP)
                .deploy("good.war", APP);
        Files.createSymbolicLink(launch.base().resolve("etc/apps/linked.properties"), Path.of("nowhere"));
        wabi = launch.start();
        wabi.installAndStart(Archive.bundle("test.probe").classes(ConfigProbe.class));
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    private static String setting(String app, String key) {
        return wabi.console("test:config 'dev.wabi.app~" + app + "' " + key).strip();
    }

    @Test
    void aBadFileAtTheStartStopsOnlyItsApp() {
        assertThat(wabi.get("/good/").ok()).isEqualTo("open");
        assertThat(wabi.get("/bad/").status()).isNotEqualTo(200);
        assertThat(wabi.get("/linked/").status()).isNotEqualTo(200);
        assertThat(setting("bad", "wabi.unreadable")).contains("bad.properties:2: a backslash");
        assertThat(setting("bad", "stopFirst")).isEqualTo("[null]");
        assertThat(setting("linked", "wabi.unreadable")).contains("linked.properties: no such file");
    }

    @Test
    void anEmptyFileIsNothingToFallBackOn() {
        wabi.write("etc/apps/later.properties", "");
        assertThat(setting("later", "wabi.unreadable")).isEqualTo("[null]");
        wabi.write("etc/apps/later.properties", BAD);
        assertThat(wabi.tryDeploy("/later", APP).output()).contains("later.properties:2");
        wabi.write("etc/apps/later.properties", "stopFirst=true");
        wabi.deploy("/later", APP);
    }

    @Test
    void misnamedFilesAreNamed() {
        wabi.awaitOutput(wabi.write("etc/apps/good.property", "realm=jaas") + " is ignored");
        wabi.awaitOutput(wabi.write("etc/apps/Good.properties", "realm=jaas") + " is ignored: the settings of /good");
    }

    @Test
    void aFolderThatIsMovedAwayTakesNoSettingsWithIt() throws IOException {
        Path apps = wabi.write("etc/apps/kept.properties", "stopFirst=true").getParent();
        wabi.deploy("/kept", APP);
        Path away = Files.move(apps, apps.resolveSibling("away"));
        assertThat(setting("kept", "stopFirst")).isEqualTo("[true]");
        wabi.awaitOutput(apps + ": no such file or folder");

        wabi.restart();
        assertThat(wabi.console("web:list")).contains(apps + " is missing");
        assertThat(wabi.get("/kept/").status()).isNotEqualTo(200);
        Files.move(away, apps);
        assertThat(setting("kept", "stopFirst")).isEqualTo("[true]");
    }
}
