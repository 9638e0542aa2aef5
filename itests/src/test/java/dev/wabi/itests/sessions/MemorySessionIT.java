package dev.wabi.itests.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The contract in memory, and how ids travel (SRV.7.1). */
class MemorySessionIT extends SessionContract {
    private final Wabi wabi = Wabi.shared();

    @Override
    protected Wabi[] servers() {
        return new Wabi[] {wabi};
    }

    @Test
    void theCookieIsHttpOnlyBelongsToTheAppAndIsSentOnce() {
        Reply first = shop.ask(visitor, "id");

        assertThat(first.headers("Set-Cookie")).hasSize(1);
        assertThat(first.header("Set-Cookie").split("; ?"))
                .startsWith("JSESSIONID=" + first.ok())
                .contains("Path=" + shop.path, "HttpOnly");
        Reply second = shop.ask(visitor, "requested,new");
        assertThat(second.ok()).isEqualTo(first.ok() + " valid=true cookie=true url=false false");
        assertThat(second.headers("Set-Cookie")).isEmpty();
    }

    @Test
    void aRequestThatReplacesItsSessionSendsOnlyTheLastId() {
        Reply reply = shop.ask(visitor, "new,invalidate,id");

        assertThat(reply.headers("Set-Cookie"))
                .singleElement()
                .asString()
                .contains(reply.ok().split(" ")[1]);
    }

    @Test
    void ofSeveralCookiesTheValidOneCounts() {
        String id = run("set:name:Ann,id");

        assertThat(wabi.get(shop.target("get:name,requested"), "Cookie", "JSESSIONID=stale; JSESSIONID=" + id)
                        .ok())
                .isEqualTo("Ann " + id + " valid=true cookie=true url=false");
        assertThat(wabi.get(shop.target("requested"), "Cookie", "JSESSIONID=stale")
                        .ok())
                .isEqualTo("stale valid=false cookie=true url=false");
    }

    @Test
    void aClientWithoutCookiesFollowsRewrittenUrls() {
        String[] first = wabi.get(shop.target("set:name:Ann,id,encode&url=" + shop.path + "/run"))
                .ok()
                .split(" ");
        assertThat(first[1]).isEqualTo(shop.path + "/run;jsessionid=" + first[0]);

        assertThat(wabi.get(first[1] + "?do=get:name,requested").ok())
                .isEqualTo("Ann " + first[0] + " valid=true cookie=false url=true");
        assertThat(wabi.get(first[1] + "?do=encode&url=page%3Fa=1%23top").ok())
                .isEqualTo("page;jsessionid=" + first[0] + "?a=1#top");
    }

    @Test
    void urlsAreNotRewrittenForOthersOrWhenTheCookieWorks() {
        for (String url : List.of("http://example.invalid" + shop.path + "/run", "/other/run", shop.path + "x/run")) {
            assertThat(wabi.get(shop.target("new,encode&url=" + url)).ok()).isEqualTo("true " + url);
        }
        run("new");
        assertThat(run("new,encode&url=page")).isEqualTo("false page");
    }

    @Test
    void noSessionIsMadeOnceTheResponseIsCommitted() {
        run("commit");

        assertThat(shop.events()).containsExactly("too late for a session");
    }

    @Test
    void theDescriptorSetsTheTimeoutAndAnOrdinaryAppStoresAnything() {
        String timeout = "<session-config><session-timeout>%d</session-timeout></session-config>";
        Shop brief = new Shop(timeout.formatted(2)).deployTo(wabi);
        Shop endless = new Shop(timeout.formatted(0)).deployTo(wabi);
        Visitor browser = wabi.visitor();

        assertThat(brief.run(browser, "interval,put:a:unserialisable,names")).isEqualTo("120 [a]");
        assertThat(Integer.parseInt(endless.run(browser, "interval"))).isNegative();
    }
}
