package dev.wabi.itests.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Browser;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;

/** The example app and its plugin, as they are shipped. */
class ExampleIT {
    private static final Path EXAMPLES = Project.INSTALLATION.resolve("examples");
    private static Wabi wabi;

    @BeforeAll
    static void start() {
        wabi = Wabi.launch().options(EXAMPLES.resolve("example.war").toString()).start();
    }

    @AfterAll
    static void stop() {
        wabi.close();
    }

    @ParameterizedTest
    @CsvSource({
        "/,200,REQUEST",
        "/tour/forward,200,REQUEST FORWARD",
        "/tour/include,200,REQUEST INCLUDE",
        "/tour/missing,404,REQUEST ERROR"
    })
    void showsTheFiltersThatFired(String path, int status, String fired) {
        Reply page = wabi.get("/example" + path);
        assertThat(page.status()).isEqualTo(status);
        assertThat(Pattern.compile("<b>(\\w+)</b> fired")
                        .matcher(page.body())
                        .results()
                        .map(found -> found.group(1)))
                .containsExactly(fired.split(" "));
    }

    @Test
    void thePluginAddsAPageAndAFilterAndTakesThemAway() {
        long id = wabi.install(EXAMPLES.resolve("example-plugin.jar").toUri().toString());
        wabi.console("start " + id);
        assertThat(wabi.awaitStatus("/example/plugin", 200).body()).contains("Hello from a plugin");
        Project.eventually(() ->
                assertThat(wabi.get("/example/").header("X-Example-Plugin")).isEqualTo("active"));
        assertThat(wabi.get("/example/").ok()).contains("href=\"/example/plugin\"");
        wabi.console("uninstall " + id);
        assertThat(wabi.get("/example/plugin").status()).isEqualTo(404);
        assertThat(wabi.get("/example/").header("X-Example-Plugin")).isNull();
    }

    @Test
    void aBrowserLogsInAndOut() {
        assertThat(wabi.console("web:users")).startsWith("There are no users");
        String password = wabi.console("web:adduser '<i>ann' - member").strip().replaceFirst(".* ", "");
        try (Browser browser = Browser.open()) {
            browser.driver().get(wabi.url("/example/"));
            browser.driver().findElement(By.linkText("Login")).click();
            logIn(browser, "wrong");
            Project.eventually(() -> assertThat(browser.text()).contains("do not match"));
            logIn(browser, password);
            Project.eventually(() -> assertThat(browser.text()).contains("Welcome, <i>ann"));
            assertThat(browser.driver().getCurrentUrl()).isEqualTo(wabi.url("/example/members"));
            browser.driver().findElement(By.tagName("button")).click();
            assertThat(browser.driver().findElement(By.name("j_password")).isDisplayed())
                    .isTrue();
        }
    }

    private static void logIn(Browser browser, String password) {
        browser.driver().findElement(By.name("j_username")).sendKeys("<i>ann");
        browser.driver().findElement(By.name("j_password")).sendKeys(password);
        browser.driver().findElement(By.tagName("button")).click();
    }
}
