package dev.wabi.itests.distribution;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files in etc/, as people save them and change them. */
class EtcIT {
    private static final String TEXT = "# caf\u00e9\ngreeting = d\u00e9j\u00e0 vu \u20ac\n";
    private static final Map<String, byte[]> VARIANTS = Map.of(
            "plain", TEXT.getBytes(UTF_8),
            "bom", ("\uFEFF" + TEXT).getBytes(UTF_8),
            "utf16", ("\uFEFF" + TEXT.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE),
            "utf16be", TEXT.getBytes(StandardCharsets.UTF_16BE),
            "legacy", TEXT.getBytes(Charset.forName("windows-1252")),
            "padded", TEXT.replace("\n", " \t\r\n  ").getBytes(UTF_8));

    private static Wabi wabi;

    @BeforeAll
    static void start() {
        Launch launch = Wabi.launch()
                .file(
                        "etc/wabi.properties",
                        "\uFEFF log.files = 2 \r\nlog.fileBytes=2000\r\nlog.level=warn\r\n"
                                .getBytes(StandardCharsets.UTF_16LE))
                .set("log.level", "info");
        VARIANTS.forEach((name, bytes) -> launch.file("etc/apps/" + name + ".properties", bytes));
        wabi = launch.start();
        wabi.installAndStart(Archive.bundle("test.probe").classes(ConfigProbe.class));
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    private static String config(String pid, String key) {
        return wabi.console("test:config '" + pid + "' " + key).strip();
    }

    @Test
    void everyWayOfSavingGivesTheSameValue() {
        VARIANTS.keySet()
                .forEach(name -> assertThat(config("dev.wabi.app~" + name, "greeting"))
                        .as(name)
                        .isEqualTo("[d\u00e9j\u00e0 vu \u20ac]"));
    }

    @Test
    void theCommandLineWinsOverTheFile() {
        assertThat(config("dev.wabi.log", "log.files")).isEqualTo("[2]");
        assertThat(config("dev.wabi.log", "log.level")).isEqualTo("[INFO]");
    }

    @ParameterizedTest
    @CsvSource({
        "etc/apps/live.properties,dev.wabi.app~live",
        "etc/org.example.tool.cfg,org.example.tool",
        "etc/org.example.many~one.cfg,org.example.many~one"
    })
    void filesAreKeptInStep(String path, String pid) throws IOException {
        Path file = wabi.write(path, "size=1");
        wabi.awaitOutput("Read " + file);
        assertThat(config(pid, "size")).isEqualTo("[1]");
        wabi.write(path, "size=2");
        assertThat(config(pid, "size")).isEqualTo("[2]");
        wabi.write(path, "size=3\npath=C:\\users");
        wabi.awaitOutput(file + ":2: a backslash and u");
        assertThat(config(pid, "size")).isEqualTo("[2]");
        Files.delete(file);
        assertThat(config(pid, "size")).isEqualTo("none");
    }

    @Test
    void aMistypedKeyNamesFileAndLine() {
        Launch launch = Wabi.launch().file("etc/wabi.properties", "# mine\nlog.level=INFO\nhttp.hots=0.0.0.0\n");
        assertThat(launch.run())
                .isEqualTo(new Outcome(
                        2,
                        "wabi: " + launch.base().resolve("etc/wabi.properties")
                                + ":3: unknown setting http.hots; did you mean http.host?\n"));
    }

    @Test
    void aBadFileStopsTheStart() {
        Outcome outcome = Wabi.launch()
                .file("etc/datasources/shop.properties", "url=a\nURL=b")
                .run();
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.output()).hasLineCount(1).contains("shop.properties:2: URL and url differ only in case");
    }

    public static class Logs extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) {
            java.util.logging.Logger.getLogger("visitor").warning(request.getParameter("text"));
        }
    }

    @Test
    void theLogIsRotatedAndCannotBeForged() {
        wabi.deploy("/logs", Archive.war().servlet(Logs.class, "/"));
        for (int i = 0; i < 10; i++) {
            wabi.get("/logs/?text=" + "x".repeat(900)).ok();
        }
        wabi.get("/logs/?text=a%0D%0AWabi+ready+on+b%1B%5B2J").ok();
        String record = "WARN  [visitor] a\n    | Wabi ready on b\\u001b[2J\n";
        wabi.awaitOutput(record);
        Path logs = wabi.base().resolve("logs");
        assertThat(logs.toFile().list()).containsExactlyInAnyOrder("wabi.log", "wabi.log.1", "wabi.log.2");
        assertThat(logs.resolve("wabi.log")).content().contains(record);
    }
}
