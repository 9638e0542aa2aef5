package dev.wabi.itests.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** DIGEST as curl speaks it. */
class DigestClientIT {
    private static final Wabi WABI = Fixtures.server();

    @BeforeAll
    static void needsCurl() {
        assumeTrue(Files.isExecutable(Path.of("/usr/bin/curl")));
    }

    @Test
    void namesAndPasswordsNeedNotBeAscii() {
        WABI.console("web:adduser --digest 'Büro €' jürgen geheimß staff");
        WABI.deploy("/office", Fixtures.app(Fixtures.login("DIGEST").replace("Shop", "Büro €")));

        assertThat(curl("/office", "jürgen:geheimß")).contains("algorithm=SHA-256\r\n", "jürgen jürgen DIGEST");
        assertThat(curl("/office", "jürgen:geheim")).doesNotContain("jürgen DIGEST");
    }

    @Test
    void aUserWhoHasOnlyAnMd5SecretStillLogsIn() throws IOException {
        WABI.console("web:adduser --digest Mixed newer secret staff");
        Files.writeString(
                WABI.base().resolve("etc/users.conf"),
                "\n[older]\nroles = staff\ndigest = 27a2a1d4056744ecda4cd520f8477500 Mixed\n",
                StandardOpenOption.APPEND);
        WABI.deploy("/mixed", Fixtures.app(Fixtures.login("DIGEST").replace("Shop", "Mixed")));

        assertThat(curl("/mixed", "older:secret"))
                .contains("older older DIGEST")
                .doesNotContain("SHA-256");
        assertThat(curl("/mixed", "newer:secret")).contains("newer newer DIGEST");
    }

    /** The credentials go through a file, as a command line's encoding depends on the locale. */
    private static String curl(String app, String credentials) {
        Path config = Project.write(Project.scratch().resolve("curlrc"), ("user = " + credentials).getBytes(UTF_8));
        String url = WABI.url(app + "/staff/x.do");
        try (Child curl = new Child(
                new ProcessBuilder("curl", "-sv", "--noproxy", "*", "--digest", "-K", config.toString(), url))) {
            return curl.awaitExit().output();
        }
    }
}
