package dev.wabi.itests.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What HttpSession does wherever it is kept (SRV.7, SRV.10, SRV.15). Requests go to the servers in turn. */
abstract class SessionContract {
    protected Shop shop;
    protected Visitor visitor;
    private int turn;

    protected abstract Wabi[] servers();

    @BeforeEach
    void deploy() {
        shop = new Shop(Shop.DISTRIBUTABLE).deployTo(servers());
        visitor = servers()[0].visitor();
    }

    @AfterEach
    void undeploy() {
        for (Wabi server : servers()) {
            server.console("web:undeploy " + shop.path);
        }
    }

    protected Visitor next(Visitor browser) {
        return browser.at(servers()[turn++ % servers().length]);
    }

    protected String run(String steps) {
        return shop.run(next(visitor), steps);
    }

    @Test
    void aSessionIsNewUntilTheClientJoinsIt() {
        assertThat(run("exists")).isEqualTo("false");
        assertThat(run("new,interval,set:name:Ann")).isEqualTo("true 1800");
        assertThat(run("new,get:name,get:other,names")).isEqualTo("false Ann null [name]");
        assertThat(run("id")).matches("[0-9A-F]{32}").isEqualTo(visitor.cookie("JSESSIONID"));
    }

    @Test
    void lastAccessedIsTheRequestBeforeThisOne() {
        String[] first = run("created,accessed").split(" ");
        assertThat(first[1]).isEqualTo(first[0]);
        long beforeSecond = millisAfter(Long.parseLong(first[0]) + 50);
        assertThat(Long.parseLong(run("accessed"))).isLessThan(beforeSecond);
        long beforeThird = millisAfter(System.currentTimeMillis() + 50);

        String[] third = run("created,accessed").split(" ");
        assertThat(third[0]).isEqualTo(first[0]);
        assertThat(Long.parseLong(third[1]))
                .isGreaterThanOrEqualTo(beforeSecond)
                .isLessThan(beforeThird);
    }

    @Test
    void bindingListenersHearBeforeAttributeListeners() {
        run("bind:a:one");
        assertThat(shop.newEvents())
                .containsExactly("created first", "created second", "bound one, visible=false", "added a=one");
        run("bind:a:two");
        assertThat(shop.newEvents()).containsExactly("bound two, visible=false", "unbound one", "replaced a=one");
        run("copy:a:a");
        assertThat(shop.newEvents()).containsExactly("replaced a=two");
        assertThat(run("set:a,remove:a,names")).isEqualTo("[]");
        assertThat(shop.newEvents()).containsExactly("unbound two", "removed a=two");
        assertThat(run("set,get,names")).isEqualTo("IllegalArgumentException null []");
    }

    @Test
    void theEndIsToldInReverseWhileTheSessionIsStillUsable() {
        String id = run("bind:name:Ann,id");
        shop.newEvents();

        assertThat(run("keep,invalidate,exists,kept:id")).isEqualTo("false " + id);
        assertThat(shop.newEvents())
                .containsExactly("destroyed second", "destroyed first, name=Ann", "unbound Ann", "removed name=Ann");
        assertThat(run("exists,new,get:name")).isEqualTo("false true null");
        assertThat(visitor.cookie("JSESSIONID")).isNotEqualTo(id);
    }

    @Test
    void anInvalidatedSessionRefusesToBeUsed() {
        String steps =
                "kept:get:a,kept:set:a,kept:remove:a,kept:names,kept:new,kept:created,kept:accessed,kept:invalidate";

        assertThat(run("keep,invalidate," + steps).split(" ")).hasSize(8).containsOnly("IllegalStateException");
    }

    @Test
    void aSessionThatTheAppHasKeptCanBeChangedAndEndedLater() {
        Wabi keeper = servers()[0];
        shop.run(visitor.at(keeper), "keep");

        shop.run(keeper.visitor(), "kept:set:name");
        Project.eventually(() -> assertThat(run("get:name")).isEqualTo("fromOutside"));
        shop.run(keeper.visitor(), "kept:invalidate");
        assertThat(run("exists")).isEqualTo("false");
        assertThat(shop.events()).containsOnlyOnce("destroyed first, name=fromOutside");
    }

    @Test
    void whatAnAttributeListenerThrowsReachesTheServlet() {
        assertThat(shop.ask(next(visitor), "set:explosive:yes").status()).isEqualTo(500);
    }

    @Test
    void aDistributableAppCannotStoreWhatIsNotSerializable() {
        assertThat(run("put:a:unserialisable,names")).isEqualTo("IllegalArgumentException []");
    }

    @Test
    void anIdleSessionExpiresWithoutAnotherRequest() {
        Visitor immortal = servers()[0].visitor();
        shop.run(next(immortal), "timeout:-1,set:name:Bob");
        run("set:name:Ann,timeout:1");

        shop.awaitEvent("removed name=Ann");
        assertThat(shop.events()).containsOnlyOnce("destroyed second", "destroyed first, name=Ann");
        assertThat(run("exists")).isEqualTo("false");
        assertThat(shop.run(next(immortal), "get:name,interval")).isEqualTo("Bob -1");
    }

    @Test
    void aRequestKeepsItsSessionAliveEvenBeforeItAsksForIt() {
        run("set:name:Ann");
        Shop.Paused slow = shop.pause(next(visitor), "wait:gate,get:name,timeout:60");
        run("timeout:4");
        shop.run(next(servers()[0].visitor()), "set:name:Clock,timeout:5");

        shop.awaitEvent("destroyed first, name=Clock");
        assertThat(slow.resume().ok()).isEqualTo("Ann");
        assertThat(run("get:name")).isEqualTo("Ann");
    }

    @Test
    void overlappingRequestsOnOneServerShareTheSessionAndItsLock() {
        Visitor sticky = visitor.at(servers()[0]);
        shop.run(sticky, "put:n:traveller");

        List<CompletableFuture<List<String>>> tabs = Stream.generate(() -> CompletableFuture.supplyAsync(
                        () -> Stream.generate(() -> shop.run(sticky, "count:n"))
                                .limit(50)
                                .toList(),
                        work -> new Thread(work).start()))
                .limit(4)
                .toList();

        assertThat(tabs.stream().flatMap(tab -> tab.join().stream()))
                .doesNotHaveDuplicates()
                .doesNotContain("passive");
        assertThat(run("get:n")).isEqualTo("200");
    }

    @Test
    void anIdIsOfNoUseInAnotherAppAndCannotBeChosen() {
        String id = run("set:name:Ann,id");
        Shop other = new Shop(Shop.DISTRIBUTABLE).deployTo(servers()[0]);

        String answer = servers()[0]
                .get(other.target("exists,get:name,id"), "Cookie", "JSESSIONID=" + id)
                .ok();
        assertThat(answer).startsWith("false null ").doesNotContain(id);
    }

    private static long millisAfter(long time) {
        Project.eventually(() -> assertThat(System.currentTimeMillis()).isGreaterThan(time));
        return System.currentTimeMillis();
    }
}
