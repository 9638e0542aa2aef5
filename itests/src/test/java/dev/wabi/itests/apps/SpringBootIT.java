package dev.wabi.itests.apps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.deploy.Crowd;
import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.File;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** An app that initializers alone put together, with logins that live in its sessions. */
class SpringBootIT {
    private final Wabi wabi = Wabi.sharedServlet4();

    private static Archive edition(int number) {
        Archive war = Archive.war()
                .classes(BootShop.class)
                .file("WEB-INF/classes/application.properties", """
                spring.main.banner-mode=off
                spring.security.user.name=ann
                spring.security.user.password=secret
                edition=%d
                """.formatted(number));
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(entry -> entry.getFileName().toString().startsWith("spring-"))
                .forEach(war::lib);
        return war;
    }

    private Visitor logIn() {
        Visitor visitor = wabi.visitor();
        String token =
                visitor.get("/boot/login").ok().replaceFirst("(?s).*name=\"_csrf\"[^>]*value=\"([^\"]+)\".*", "$1");
        assertThat(visitor.post("/boot/login", "username=ann&password=secret&_csrf=" + token)
                        .header("Location"))
                .endsWith("/boot/");
        return visitor;
    }

    @Test
    void isSwappedUnderLoadWithNoFailedRequestAndNoLostLogin() {
        wabi.deploy("/boot", edition(1));
        try {
            assertThat(wabi.get("/boot/who").status()).isEqualTo(401);
            Visitor idle = logIn();
            assertThat(idle.get("/boot/who").ok()).isEqualTo("ann in edition 1");

            try (Crowd crowd = new Crowd(wabi, "/boot", () -> "JSESSIONID=" + logIn().cookie("JSESSIONID"))) {
                wabi.deploy("/boot", edition(2));
                crowd.awaitProgress();
            }

            assertThat(idle.get("/boot/who").ok()).isEqualTo("ann in edition 2");
        } finally {
            wabi.console("web:undeploy /boot");
        }
    }
}
