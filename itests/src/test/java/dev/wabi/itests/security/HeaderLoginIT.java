package dev.wabi.itests.security;

import static dev.wabi.itests.security.Fixtures.basic;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Unchecked;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.PasswordAuthentication;
import java.net.URI;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** BASIC and DIGEST, and the file realm's commands. */
class HeaderLoginIT {
    private static final Wabi WABI = Fixtures.server();

    @BeforeAll
    static void deploy() {
        WABI.deploy("/basic", Fixtures.app(Fixtures.login("BASIC")));
        WABI.deploy("/digest", Fixtures.app(Fixtures.login("DIGEST")));
    }

    @Test
    void basicNamesTheCallerAndResolvesRoleReferences() {
        assertThat(WABI.get("/basic/staff/x.do").header("WWW-Authenticate")).isEqualTo("Basic realm=\"Shop\"");
        Reply alice = WABI.get("/basic/staff/x.do", basic("alice", "secret"));
        assertThat(alice.ok()).isEqualTo("alice alice BASIC admin boss");
        assertThat(alice.header("Set-Cookie")).isNull();
        assertThat(WABI.get("/basic/staff/x.do", basic("bob", "secret")).ok()).isEqualTo("bob bob BASIC");
        assertThat(WABI.get("/basic/staff/x.do", basic("bob", "wrong")).status())
                .isEqualTo(401);
        assertThat(WABI.get("/basic/staff/x.do", "Authorization", "Basic ***").status())
                .isEqualTo(401);
        assertThat(WABI.get("/basic/x.do").ok()).isEqualTo("null null null");
    }

    @Test
    void aSessionGetsANewIdAndKeepsTheLogin() {
        Visitor visitor = WABI.visitor();
        visitor.get("/basic/x.do?session").ok();
        String before = visitor.cookie("JSESSIONID");
        visitor.get("/basic/staff/x.do", basic("bob", "secret")).ok();

        assertThat(visitor.cookie("JSESSIONID")).isNotEqualTo(before);
        assertThat(visitor.get("/basic/x.do").ok()).isEqualTo("bob bob BASIC");
        assertThat(WABI.get("/basic/staff/x.do", "Cookie", "JSESSIONID=" + before)
                        .status())
                .isEqualTo(401);
    }

    @ParameterizedTest
    @ValueSource(strings = {"007", "1e3", "true", "1.50", "'null'", "'pä:ss $wörd'"})
    void theConsoleTakesAPasswordAsTyped(String typed) {
        String[] credentials = basic("zoë", typed.replace("'", ""));
        WABI.console("web:adduser zoë " + typed + " staff");
        assertThat(WABI.console("web:users")).containsPattern("zoë +staff +password");
        assertThat(WABI.get("/basic/staff/x.do", credentials).ok()).startsWith("zoë");

        WABI.console("web:removeuser zoë");
        assertThat(WABI.get("/basic/staff/x.do", credentials).status()).isEqualTo(401);
    }

    @Test
    void repeatedFailuresMustWaitAndOthersNeedNot() {
        for (int i = 0; i < 5; i++) {
            assertThat(WABI.get("/basic/staff/x.do", basic("guessed", "try" + i))
                            .status())
                    .isEqualTo(401);
        }
        Project.eventually(() -> {
            Reply slowed = WABI.get("/basic/staff/x.do", basic("guessed", "again"));
            assertThat(slowed.status()).isEqualTo(429);
            assertThat(Integer.parseInt(slowed.header("Retry-After"))).isPositive();
        });
        WABI.get("/basic/staff/x.do", basic("alice", "secret")).ok();
    }

    @Test
    void digestAdmitsEachAnswerOnceAndOnlyForItsRequest() {
        String target = "/digest/admin/x.do?item=a,b";
        Reply challenge = WABI.get(target);
        assertThat(challenge.header("WWW-Authenticate")).startsWith("Digest realm=\"Shop\", qop=\"auth\"");
        String nonce = nonceOf(challenge);

        assertThat(WABI.get(target, digest("alice", "secret", target, nonce, 1)).ok())
                .isEqualTo("alice alice DIGEST admin boss");
        assertThat(WABI.get(target, digest("alice", "secret", target, nonce, 1)).header("WWW-Authenticate"))
                .endsWith("stale=true");
        WABI.get(target, digest("alice", "secret", target, nonce, 2)).ok();
        assertThat(WABI.get("/digest/admin/y.do", digest("alice", "secret", target, nonce, 3))
                        .status())
                .isEqualTo(401);
        assertThat(WABI.get(target, digest("alice", "wrong", target, nonce, 4)).header("WWW-Authenticate"))
                .doesNotContain("stale");
        assertThat(WABI.get(target, digest("bob", "secret", target, nonce, 5)).status())
                .as("bob has no digest")
                .isEqualTo(401);
        assertThat(WABI.get(target, basic("alice", "secret")).status()).isEqualTo(401);
    }

    @Test
    void aForeignNonceAdmitsOnlyTheUserOfTheSession() {
        String target = "/digest/staff/x.do";
        Visitor visitor = WABI.visitor();
        visitor.get("/digest/x.do?session").ok();
        Reply stale = visitor.get(target, digest("alice", "secret", target, "foreign", 1));
        assertThat(stale.header("WWW-Authenticate")).endsWith("stale=true");
        visitor.get(target, digest("alice", "secret", target, nonceOf(stale), 1))
                .ok();

        assertThat(visitor.get(target, digest("alice", "secret", target, "foreign", 2))
                        .ok())
                .startsWith("alice");
        assertThat(visitor.get(target, digest("alice", "wrong", target, "foreign", 3))
                        .status())
                .isEqualTo(401);
    }

    @Test
    void aReplayedAnswerDoesNotUndoFailures() {
        WABI.console("web:adduser --digest Shop dora secret staff");
        String target = "/digest/staff/x.do";
        String nonce = nonceOf(WABI.get(target));
        String[] recorded = digest("dora", "secret", target, nonce, 1);
        WABI.get(target, recorded).ok();

        Project.eventually(() -> {
            WABI.get(target, recorded);
            assertThat(WABI.get(target, digest("dora", "wrong", target, nonce, 2))
                            .status())
                    .isEqualTo(429);
        });
    }

    private static String nonceOf(Reply challenge) {
        return challenge.header("WWW-Authenticate").replaceFirst(".*nonce=\"([^\"]+)\".*", "$1");
    }

    @Test
    void theJdksOwnClientLogsInByDigest() throws IOException {
        HttpURLConnection connection = (HttpURLConnection)
                URI.create(WABI.url("/digest/staff/x.do")).toURL().openConnection();
        connection.setAuthenticator(new Authenticator() {
            @Override
            protected PasswordAuthentication getPasswordAuthentication() {
                return new PasswordAuthentication("alice", "secret".toCharArray());
            }
        });
        System.setProperty("http.auth.digest.reEnabledAlgorithms", "MD5");

        assertThat(connection.getInputStream()).hasContent("alice alice DIGEST admin boss");
    }

    private static String[] digest(String user, String password, String uri, String nonce, int count) {
        String nc = String.format("%08x", count);
        String response =
                md5(String.join(":", md5(user + ":Shop:" + password), nonce, nc, "c", "auth", md5("GET:" + uri)));
        return new String[] {
            "Authorization",
            "Digest username=\"%s\", realm=\"Shop\", nonce=\"%s\", uri=\"%s\", qop=auth, nc=%s, cnonce=\"c\", response=\"%s\""
                    .formatted(user, nonce, uri, nc, response)
        };
    }

    private static String md5(String text) {
        return HexFormat.of()
                .formatHex(Unchecked.get(() -> MessageDigest.getInstance("MD5")).digest(text.getBytes(UTF_8)));
    }
}
