package dev.wabi.itests.manager;

import static dev.wabi.itests.support.Project.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Browser;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;

class ManagerPageIT {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    private static Browser browser;

    private final ChromeDriver driver = browser.driver();
    private final Manager manager = Manager.shared();
    private final Wabi wabi = manager.wabi();

    @AfterEach
    void undeploy() {
        driver.get("about:blank");
        manager.undeployAll();
    }

    @BeforeAll
    static void open() {
        browser = Browser.open();
    }

    @AfterAll
    static void close() {
        if (browser != null) {
            browser.close();
        }
    }

    @Test
    void fromNoAppsThroughUploadSwapAndRollbackToNone() {
        visit("");
        awaitText("No apps yet");
        driver.findElement(By.linkText("Deploy a WAR")).sendKeys(Keys.ENTER);
        upload("shop.war", Manager.shop("one"), "This makes a new app at /shop.");
        awaitText("Version #1 serves.");
        Visitor visitor = wabi.visitor();
        assertThat(visitor.get("/shop/?session").ok()).isEqualTo("one 1");

        driver.findElement(By.linkText("Deploy")).sendKeys(Keys.ENTER);
        upload("shop-2.0.war", Manager.shop("two"), "This replaces version #1 of /shop.");
        awaitText("On probation", "Version #2 serves. If it fails", "upload:shop-2.0.war", "1 session");
        assertThat(visitor.get("/shop/?session").ok()).isEqualTo("two 2");

        press("rollback");
        awaitText("Rolled back.", "Running");
        assertThat(visitor.get("/shop/?session").ok()).isEqualTo("one 3");

        press("undeploy");
        awaitText("Undeploy /shop?");
        driver.switchTo().activeElement().sendKeys(Keys.ENTER);
        press("undeploy");
        assertThat(wabi.get("/shop/").ok()).as("Enter alone cancels").isEqualTo("one");
        driver.findElement(By.id("confirm-yes")).sendKeys(Keys.ENTER);
        awaitText("No apps yet");
        assertThat(wabi.get("/shop/").status()).isEqualTo(404);

        assertThat((List<?>) driver.executeScript(
                        "return performance.getEntriesByType('resource').map(r => new URL(r.name).host)"))
                .isNotEmpty()
                .allMatch(("127.0.0.1:" + wabi.port())::equals);
    }

    @Test
    void showsAnUploadsProgressAndWhyItsVersionFailed() {
        manager.deploy("path=/shop", Manager.shop("one"));
        visit("#deploy?path=/shop");
        byte[] noise = new byte[600_000];
        new Random(1).nextBytes(noise);
        limitUpload(400_000);
        try {
            upload("big.war", Manager.shop("broken database").file("noise", noise), "This replaces");
            eventually(() -> assertThat(Double.parseDouble(
                            driver.findElement(By.id("rollout-progress")).getDomProperty("value")))
                    .isStrictlyBetween(0.0, 1.0));
        } finally {
            limitUpload(-1);
        }
        awaitText("broken database", "Running", "failed");
        assertThat(driver.findElement(By.cssSelector("#rollout-steps .bad")).getText())
                .isEqualTo("Start");
    }

    @Test
    void followsAProbationThatFailsAndChartsItsErrors() {
        manager.deploy("path=/watched", Manager.shop("one"));
        for (int i = 0; i < 20; i++) {
            wabi.get("/watched/").ok();
        }
        manager.deploy("path=/watched&update=true", Manager.shop("faulty"));
        visit("#app?path=/watched");
        awaitText("On probation");
        int errors = 0;
        while (wabi.get("/watched/").status() == 500 && errors < 100) {
            errors++;
        }
        awaitText("Version #2 has failed its probation. Version #1 serves.", "was rolled back, since it answered 500");
        awaitText("Errors\n" + errors + "\n", (21 + errors) + " in 2 minutes");
    }

    @Test
    void explainsAUrlAsAChainAndListsPlugins() {
        wabi.deploy("/example", Project.INSTALLATION.resolve("examples/example.war"));
        long plugin = wabi.install(Project.INSTALLATION
                .resolve("examples/example-plugin.jar")
                .toUri()
                .toString());
        try {
            wabi.console("start " + plugin);
            visit("#explain");
            driver.findElement(By.name("url")).sendKeys(wabi.url("/example/members"), Keys.ENTER);
            awaitText("MembersServlet");
            assertThat(driver.findElements(By.cssSelector(".chain .kind")).stream()
                            .map(kind -> kind.getDomProperty("textContent"))
                            .distinct())
                    .containsExactly("app", "constraint", "filter", "servlet");

            visit("#app?path=/example");
            awaitText("1 plugin", "plugin-page");
        } finally {
            wabi.console("uninstall " + plugin);
        }
    }

    @Test
    void whatAppsSayStaysTextAndFitsAPhone() {
        String path = "/" + MARKUP.replace(' ', '_');
        wabi.deploy(path, Manager.shop("broken " + MARKUP.replace("<", "&lt;") + "w".repeat(200)));
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 340, "height", 700, "deviceScaleFactor", 1, "mobile", false));
        try {
            visit("");
            awaitText("1 app, 1 with a problem", "Faulty", path, MARKUP);
            assertPlainAndNarrow();
            driver.findElement(By.linkText(path)).sendKeys(Keys.ENTER);
            awaitText("Versions", path, MARKUP);
            assertPlainAndNarrow();
            driver.findElement(By.id("explain-app")).sendKeys(Keys.ENTER);
            awaitText("the longest context path", path);
            assertPlainAndNarrow();
        } finally {
            driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
        }
    }

    @Test
    void aFormOrLinkOnAnotherSiteChangesNothing() {
        manager.deploy("path=/shop", Manager.shop("one"));
        wabi.deploy("/other", Archive.war().file("index.html", """
                <form method="post" action="%s"><button>Go</button></form> <a href="%s">Go</a>
                """.formatted(
                        wabi.url("/manager/api/stop?path=/shop"), wabi.url("/manager/text/stop?path=/shop"))));
        visit("");
        awaitText("2 apps running");

        // Both refusals come after the login, so the browser has sent the one that it remembers.
        Map.of("button", "Only the manager", "a", "The text protocol is for programs")
                .forEach((tag, refusal) -> {
                    driver.get("http://localhost:" + wabi.port() + "/other/");
                    driver.findElement(By.tagName(tag)).click();
                    awaitText(refusal);
                });
        assertThat(wabi.get("/shop/").ok()).isEqualTo("one");
    }

    private void visit(String view) {
        driver.get(wabi.url("/manager/" + view).replace("://", "://both:" + Manager.PASSWORD + "@"));
    }

    private void upload(String fileName, Archive war, String hint) {
        eventually(() ->
                assertThat(driver.findElement(By.id("file")).isDisplayed()).isTrue());
        driver.findElement(By.id("file"))
                .sendKeys(war.writeTo(Project.scratch().resolve(fileName)).toString());
        awaitText(hint);
        driver.findElement(By.id("deploy-path")).sendKeys(Keys.ENTER);
    }

    private void limitUpload(int bytesPerSecond) {
        driver.executeCdpCommand("Network.enable", Map.of());
        driver.executeCdpCommand(
                "Network.emulateNetworkConditions",
                Map.of("offline", false, "latency", 0, "downloadThroughput", -1, "uploadThroughput", bytesPerSecond));
    }

    private void press(String action) {
        driver.findElement(By.cssSelector("[data-action=" + action + "]")).sendKeys(Keys.ENTER);
    }

    private void assertPlainAndNarrow() {
        assertThat(driver.executeScript("return document.images.length")).isEqualTo(0L);
        assertThat((Long) driver.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(340);
    }

    private static void awaitText(String... texts) {
        eventually(() -> assertThat(browser.text().replace('\u00a0', ' ')).contains(texts));
    }
}
