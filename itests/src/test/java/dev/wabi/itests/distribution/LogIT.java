package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.json.Json;

/** The log as JSON, and its levels while Wabi runs. */
class LogIT {
    private static Wabi wabi;

    public static class Talker extends HttpServlet {
        private static final Logger LOG = Logger.getLogger("org.example.shop.Talker");

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) {
            String text = request.getParameter("text");
            LOG.log(Level.parse(request.getParameter("level")), text, new IOException(text));
        }
    }

    @BeforeAll
    static void start() {
        wabi = Wabi.launch()
                .set("log.format", "json")
                .deploy("talk.war", Archive.war().servlet(Talker.class, "/"))
                .start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @Test
    void eachRecordIsOneJsonObjectThatKeepsAnyText() {
        String text = "\"}\n{\"level\":\"ERROR\"} \\ \r\t\0\u001b[2J \u2028 é \uD83D\uDE00 {0}";
        say("WARNING", text);
        assertThat(records())
                .filteredOn(record -> text.equals(record.get("message")))
                .singleElement()
                .satisfies(record -> {
                    assertThat(record)
                            .containsEntry("level", "WARN")
                            .containsEntry("logger", "org.example.shop.Talker");
                    assertThat((String) record.get("time")).matches("\\d{4}-\\d\\d-\\d\\dT[\\d:]{8}\\.\\d{3}Z");
                    assertThat((String) record.get("exception")).contains(text, Talker.class.getName());
                });
        assertThat(wabi.output().lines()).allMatch(line -> line.matches("Wabi ready on .*|\\{[ -~]*}"));
    }

    @Test
    void levelsChangeAtOnceForTheServerAndForRunningApps() {
        say("FINE", "at first");
        assertThat(wabi.console("log:level debug org.example")).isEqualTo("INFO   root\nDEBUG  org.example\n");
        say("FINE", "by package");
        assertThat(wabi.console("log:level INHERIT org.example")).isEqualTo("INFO   root\n");
        say("FINE", "inherited");
        wabi.console("log:level DEBUG");
        say("FINE", "for all");
        wabi.console("log:level ERROR");
        say("WARNING", "silenced");
        wabi.deploy("/unheard", Archive.war().file("index.html", ""));
        wabi.console("log:level INFO dev.wabi.deployer");
        wabi.deploy("/heard", Archive.war().file("index.html", ""));
        assertThat(wabi.exec("log:level LOUD").output()).startsWith("Error: LOUD is no level");
        assertThat(wabi.console("log:level")).isEqualTo("ERROR  root\nINFO   dev.wabi.deployer\n");
        wabi.console("log:level INFO");

        assertThat(records())
                .extracting(record -> (String) record.get("message"))
                .contains("by package", "for all", "The log's level is now ERROR")
                .doesNotContain("at first", "inherited", "silenced")
                .anyMatch(message -> message.contains("/heard"))
                .noneMatch(message -> message.contains("/unheard"));
    }

    private static void say(String level, String text) {
        wabi.get("/talk/?level=" + level + "&text=" + URLEncoder.encode(text, StandardCharsets.UTF_8))
                .ok();
    }

    private static List<Map<String, Object>> records() {
        return Unchecked.get(() -> Files.readAllLines(wabi.base().resolve("logs/wabi.log"))).stream()
                .map(line -> new Json().<Map<String, Object>>toType(line, Json.MAP_TYPE))
                .toList();
    }
}
