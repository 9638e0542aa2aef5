package dev.wabi.itests.security;

import static dev.wabi.itests.security.Fixtures.constraint;
import static dev.wabi.itests.security.Fixtures.roles;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormLoginIT {
    private static final Wabi WABI = Fixtures.server();
    private final Visitor visitor = WABI.visitor();

    @BeforeAll
    static void deploy() {
        Archive app = Fixtures.app(Fixtures.FORM).declare(constraint("/order.do", roles("admin"), "POST"));
        WABI.deploy("/form", app);
        WABI.deploy("/", app);
    }

    @Test
    void aLoginChangesTheIdReturnsToThePageAndEndsWithTheSession() {
        Reply page = visitor.get("/form/staff/x.do?item=a%20b", "X-Note", "kept", "If-None-Match", "*");
        assertThat(page.ok()).isEqualTo("log in");
        assertThat(page.header("Cache-Control")).isEqualTo("no-store");
        String before = visitor.cookie("JSESSIONID");
        assertThat(logIn("alice", "wrong").ok()).isEqualTo("try again");

        Reply redirect = logIn("alice", "secret");
        assertThat(redirect.status()).isEqualTo(303);
        assertThat(redirect.header("Location")).isEqualTo(WABI.url("/form/staff/x.do?item=a%20b"));
        assertThat(visitor.cookie("JSESSIONID")).isNotEqualTo(before);
        assertThat(visitor.get(redirect.header("Location")).header("X-Seen")).isEqualTo("GET a b kept");
        assertThat(visitor.get("/form/x.do").ok()).isEqualTo("alice alice FORM admin boss");
        assertThat(WABI.get("/form/staff/x.do", "Cookie", "JSESSIONID=" + before)
                        .ok())
                .isEqualTo("log in");

        visitor.get("/form/x.do?logout").ok();
        assertThat(visitor.get("/form/staff/x.do").ok()).isEqualTo("log in");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/form/admin/x.do", "/form/order.do"})
    void aPostIsReplayedOnceAndOnlyAfterTheLogin(String target) {
        assertThat(visitor.post(target, "item=tea&pad=" + "x".repeat(20_000)).ok())
                .isEqualTo("log in");
        String location = logIn("alice", "secret").header("Location");

        Reply replayed = visitor.get(location);
        assertThat(replayed.header("X-Seen")).isEqualTo("POST tea null");
        assertThat(replayed.header("X-Length")).isEqualTo("20013");
        assertThat(visitor.get(location).header("X-Seen")).isEqualTo("GET null null");
    }

    @Test
    void aReplayedPostMeetsTheRuleOfPost() {
        visitor.post("/form/order.do", "item=tea").ok();
        assertThat(visitor.get("/form/order.do").header("X-Seen")).isEqualTo("GET null null");

        assertThat(visitor.get(logIn("bob", "secret").header("Location")).status())
                .isEqualTo(403);
    }

    @Test
    void aBodyTooLargeToSaveIsRefused() {
        try (RawClient client = WABI.connect()) {
            client.send(
                    "POST /form/staff/x.do HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Length: 65537\r\n\r\n");
            assertThat(client.read().status()).isEqualTo(413);
        }
        try (RawClient client = WABI.connect()) {
            client.send("POST /form/staff/x.do HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n10001\r\n"
                    + "x".repeat(65_537) + "\r\n0\r\n\r\n");
            assertThat(client.read().status()).isEqualTo(413);
        }
    }

    @Test
    void theLoginPagesOwnPartsDoNotReplaceTheSavedRequest() {
        visitor.get("/form/staff/x.do").ok();
        visitor.get("/form/staff/favicon.ico").ok();
        visitor.get("/form/staff/style.css", "Sec-Fetch-Mode", "no-cors").ok();

        assertThat(logIn("bob", "secret").header("Location")).endsWith("/form/staff/x.do");
    }

    @Test
    void aLoginWithoutASavedRequestOrCookiesLeadsToTheRoot() {
        WABI.console("web:adduser chloé 'pässwörd' staff");
        String location = logIn("chlo%C3%A9", "p%C3%A4ssw%C3%B6rd").header("Location");

        assertThat(location).startsWith(WABI.url("/form/;jsessionid="));
        assertThat(WABI.get(location.replace("/;", "/staff/x.do;")).ok()).startsWith("chloé");
    }

    @Test
    void theRedirectStaysOnThisServer() {
        try (RawClient client = WABI.connect()) {
            String cookie = client.get("//elsewhere.invalid/../staff/x.do")
                    .header("Set-Cookie")
                    .split(";")[0];
            String location = WABI.get("/j_security_check?j_username=bob&j_password=secret", "Cookie", cookie)
                    .header("Location");

            assertThat(location).startsWith(WABI.url("/"));
            try (RawClient next = WABI.connect()) {
                assertThat(next.get(location.substring(WABI.url("").length())).ok())
                        .isEqualTo("log in");
            }
        }
    }

    @Test
    void repeatedFailuresGetTheErrorPageWithAWait() {
        Project.eventually(() -> {
            Reply reply = logIn("formguess", "wrong");
            assertThat(reply.status()).isEqualTo(429);
            assertThat(reply.body()).isEqualTo("try again");
            assertThat(reply.header("Retry-After")).isNotNull();
        });
    }

    @Test
    void theLoginAndTheSavedRequestStayAcrossSwaps() {
        WABI.deploy("/swap", Fixtures.app(Fixtures.FORM));
        visitor.post("/swap/staff/x.do", "item=tea").ok();
        WABI.deploy("/swap", Fixtures.app(Fixtures.FORM).file("staff/v.txt", "2"));
        Reply redirect = visitor.post("/swap/staff/j_security_check", "j_username=bob&j_password=secret");
        assertThat(visitor.get(redirect.header("Location")).header("X-Seen")).isEqualTo("POST tea null");

        WABI.deploy("/swap", Fixtures.app(Fixtures.FORM).file("staff/v.txt", "3"));
        assertThat(visitor.get("/swap/staff/v.txt").ok()).isEqualTo("3");
    }

    private Reply logIn(String user, String password) {
        return visitor.post("/form/j_security_check", "j_username=" + user + "&j_password=" + password);
    }
}
