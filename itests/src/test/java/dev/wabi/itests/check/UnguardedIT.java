package dev.wabi.itests.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Outcome;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A deploy acts on what the scan finds; the findings themselves are tested in the deployer. */
class UnguardedIT {
    private static final Wabi SERVER = Wabi.shared();

    private static Archive open() {
        return Archive.war().file("secret.html", "secret");
    }

    private static Archive guarded() {
        String fragment = "<web-fragment><security-constraint/></web-fragment>";
        return open().lib("guard.jar", Archive.jar().file("META-INF/web-fragment.xml", fragment));
    }

    @Test
    void anAppWhoseGuardIsIgnoredIsRefusedByDeployAndCheckAlike() {
        Outcome deploy = SERVER.tryDeploy("/unguarded", guarded());
        Outcome check = SERVER.exec("web:check '" + guarded().toFile() + "'");

        for (Outcome outcome : List.of(deploy, check)) {
            assertThat(outcome.status()).isNotZero();
            assertThat(outcome.output()).contains("web fragment of WEB-INF/lib/guard.jar", "serveUnguarded=true");
        }
        assertThat(SERVER.get("/unguarded/secret.html").status()).isEqualTo(404);
    }

    @Test
    void theSettingOverridesItUntilItIsTakenBackEvenIfTheStoredScanIsLost() throws IOException {
        String settings = "etc/apps/shop.properties";
        try (Wabi wabi = Wabi.launch()
                .file(settings, "serveUnguarded=true")
                .deploy("shop##002.WAR", guarded())
                .start()) {
            assertThat(wabi.get("/shop/secret.html").ok()).isEqualTo("secret");
            assertThat(wabi.console("web:info /shop")).contains("It is served unguarded", "guard.jar");
            wabi.stop();
            try (Stream<Path> files = Files.walk(wabi.base().resolve("data"))) {
                Files.write(
                        files.filter(file -> file.endsWith("scan")).findFirst().orElseThrow(), new byte[0]);
            }
            wabi.write(settings, "");
            wabi.start();

            assertThat(wabi.get("/shop/secret.html").status()).isNotEqualTo(200);
            assertThat(wabi.console("web:list")).contains("It would be served unguarded");
        }
    }
}
