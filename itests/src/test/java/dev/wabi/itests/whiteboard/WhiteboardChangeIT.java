package dev.wabi.itests.whiteboard;

import static dev.wabi.itests.support.Project.eventually;
import static dev.wabi.itests.whiteboard.Registry.RANK;
import static dev.wabi.itests.whiteboard.Registry.get;
import static dev.wabi.itests.whiteboard.Registry.getLater;
import static dev.wabi.itests.whiteboard.Registry.in;
import static dev.wabi.itests.whiteboard.Registry.later;
import static dev.wabi.itests.whiteboard.Registry.server;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Reply;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ServiceScope;
import org.osgi.service.http.context.ServletContextHelper;
import org.osgi.service.http.whiteboard.propertytypes.HttpWhiteboardContext;
import org.osgi.service.http.whiteboard.propertytypes.HttpWhiteboardContextSelect;
import org.osgi.service.http.whiteboard.propertytypes.HttpWhiteboardFilterPattern;
import org.osgi.service.http.whiteboard.propertytypes.HttpWhiteboardServletPattern;

/** Services that come, change and go while requests run, and the whiteboard among web apps. */
class WhiteboardChangeIT {
    @RegisterExtension
    final Registry registry = new Registry("control");

    @Test
    void aServletThatLeavesFinishesItsOwnRequestsFirst() {
        long busy = registry.servlet("busy", "/busy");
        long idle = registry.servlet("idle", "/idle");
        CompletableFuture<Reply> slow = getLater("/busy?do=wait");
        registry.awaitJournal("busy waits");
        registry.remove(idle);
        CompletableFuture<String> leaving = later(() -> registry.remove(busy));
        server().awaitStatus("/busy", 404);
        registry.ask("open", "");
        leaving.join();
        assertThat(slow.join().ok()).isEqualTo("busy");
        assertThat(registry.journal()).containsExactly("idle destroy", "busy ends", "busy destroy");
        assertThat(server().output()).doesNotContain("servlet service " + idle + " of");
    }

    @Test
    void aFilterThatLeavesFinishesItsRequestsFirst() {
        registry.servlet("s", "/s");
        long filter = registry.filter("f", "/*", "trait", "wrapping");
        CompletableFuture<Reply> slow = getLater("/s?do=wait");
        registry.awaitJournal("s waits");
        CompletableFuture<String> leaving = later(() -> registry.remove(filter));
        eventually(() -> assertThat(registry.dtos(filter)).isEmpty());
        registry.ask("open", "");
        leaving.join();
        slow.join().ok();
        assertThat(registry.journal()).containsExactly("s ends", "f after", "f destroy");
    }

    @Test
    void anEndlessStreamEndsCleanlyWithItsOwnServletAlone() {
        long streaming = registry.servlet("s", "/s", ".servlet.asyncSupported", true, ".servlet.name", "endless");
        long idle = registry.servlet("idle", "/idle");
        CompletableFuture<Reply> stream = getLater("/s?do=async");
        registry.awaitJournal("s streams");
        registry.remove(idle);
        assertThat(stream).isNotDone();
        registry.remove(streaming);
        assertThat(stream.join().ok()).isEqualTo("stream");
        server().awaitOutput("The servlet endless of bundle control");
    }

    @Test
    void aSlowInitHoldsUpNobodyAndARivalServesUntilItEnds() {
        registry.servlet("old", "/s");
        CompletableFuture<Long> arriving = later(() -> registry.servlet("new", "/s", RANK, 1, "trait", "slow"));
        registry.awaitJournal("new init");
        registry.servlet("other", "/other");
        assertThat(get("/other").status()).isEqualTo(200);
        assertThat(get("/s").ok()).startsWith("old ");
        registry.ask("open", "");
        arriving.join();
        assertThat(get("/s").ok()).startsWith("new ");
    }

    @Test
    void aServletIsNotServedBeforeAFilterThatCameFirst() {
        CompletableFuture<Long> arriving = later(() -> registry.filter("f", "/*", "trait", "slow"));
        registry.awaitJournal("f init");
        registry.servlet("s", "/s");
        int early = get("/s").status();
        registry.ask("open", "");
        arriving.join();
        assertThat(early).isEqualTo(404);
        assertThat(get("/s").status()).isEqualTo(200);
    }

    /** Takes its filter away first, and then asks for its own servlet. Its failure tells the answer. */
    public static class Departing implements BundleActivator {
        private ServiceRegistration<Filter> filter;

        @Override
        public void start(BundleContext context) {
            filter = context.registerService(
                    Filter.class,
                    new Stamp(),
                    FrameworkUtil.asDictionary(Map.of("osgi.http.whiteboard.filter.pattern", "/departing")));
            context.registerService(
                    Servlet.class,
                    new Page(),
                    FrameworkUtil.asDictionary(Map.of("osgi.http.whiteboard.servlet.pattern", "/departing")));
        }

        @Override
        public void stop(BundleContext context) throws IOException {
            filter.unregister();
            URI own = URI.create(context.getBundle().getHeaders().get("Own-Url"));
            throw new IOException(
                    "Without its filter: " + ((HttpURLConnection) own.toURL().openConnection()).getResponseCode());
        }
    }

    @Test
    void aStoppingBundlesServletGoesWithItsFilter() {
        long id = server().installAndStart(Archive.bundle("departing")
                .header("Own-Url", server().url("/departing"))
                .header("Bundle-Activator", Departing.class.getName())
                .classes(Departing.class, Stamp.class, Page.class));
        assertThat(get("/departing").ok()).isEqualTo("stamped page");
        String stopped = server().exec("stop " + id).output();
        server().console("uninstall " + id);
        assertThat(stopped).contains("Without its filter: 404");
    }

    @Test
    void anInitMayRegisterAService() {

        new Registry("control3").servlet("parent", "/parent", "trait", "parent");
        assertThat(get("/child").ok()).isEqualTo("child |/child|null");
        server().console("uninstall " + server().bundleId("control3"));
        assertThat(get("/child").status()).isEqualTo(404);
        assertThat(get("/parent").status()).isEqualTo(404);
    }

    @Test
    void noRequestFailsOrMissesAFilterWhileServicesChange() {
        long helper = registry.helper("c", "/c");
        long servlet = registry.servlet("s", "/s", ".context.select", in("c"));
        long filter =
                registry.filter("f", "/*", ".context.select", in("c"), "trait", "answering", ".filter.name", "guard");
        Set<String> answers = answersDuring("/c/s", () -> {
            for (int round = 0; round < 5; round++) {
                registry.modify(servlet, ".servlet.pattern", "/s", ".context.select", in("c"));
                registry.modify(filter, ".filter.pattern", "/*", ".context.select", in("c"), ".filter.name", "guard");
                registry.modify(helper, ".context.name", "c", ".context.path", "/c");
                registry.remove(registry.servlet("rival", "/s", ".context.select", in("c"), RANK, 1));
                registry.remove(registry.helper("c", "/c", RANK, 1));
            }
        });
        assertThat(answers).containsExactly("200 guard null /c|/s|null true");
    }

    @Test
    void noRequestFailsOrMissesAFilterWhileABundleIsUpdated() {
        List<Long> bundles = List.of(
                server().installAndStart(Archive.bundle("shop.context").classes(ShopContext.class)),
                server().installAndStart(Archive.bundle("shop.stamp").classes(Stamp.class)),
                server().installAndStart(Archive.bundle("shop.page").classes(Page.class)));
        try {
            assertThat(answersDuring("/wb-shop/page", () -> bundles.forEach(id -> server().console("update " + id))))
                    .containsExactly("200 stamped page");
        } finally {
            bundles.forEach(id -> server().console("uninstall " + id));
        }
    }

    @Test
    void whoServesDependsOnTheRankingsAndNotOnTheOrderOfEvents() {
        record Rival(long id, String label, int ranking, List<String> patterns) {}
        Random random = new Random(140);
        List<String> paths = List.of("/a", "/b", "/c");
        List<Rival> rivals = new ArrayList<>();
        Set<String> initialised = new HashSet<>();
        for (int step = 0; step < 60; step++) {
            if (rivals.size() > random.nextInt(7)) {
                registry.remove(rivals.remove(random.nextInt(rivals.size())).id());
            } else {
                List<String> patterns =
                        random.ints(2, 0, paths.size()).mapToObj(paths::get).toList();
                int ranking = random.nextInt(3);
                rivals.add(new Rival(
                        registry.servlet("s" + step, patterns, RANK, ranking), "s" + step, ranking, patterns));
            }
            Set<String> winners = new HashSet<>();
            for (String path : paths) {
                Optional<String> winner = rivals.stream()
                        .filter(rival -> rival.patterns().contains(path))
                        .min(Comparator.comparingInt((Rival rival) -> -rival.ranking())
                                .thenComparingLong(Rival::id))
                        .map(Rival::label);
                Reply reply = get(path);
                assertThat(reply.status() == 200 ? reply.body().split(" ")[0] : "404")
                        .as("%s among %s", path, rivals)
                        .isEqualTo(winner.orElse("404"));
                winner.ifPresent(winners::add);
            }
            for (String event : registry.journal()) {
                String label = event.split(" ")[0];
                assertThat(event.endsWith("init") ? initialised.add(label) : initialised.remove(label))
                        .as(event)
                        .isTrue();
            }
            assertThat(initialised).isEqualTo(winners);
        }
    }

    @Test
    void threadsThatRegisterAtOnceEachFindTheirServiceServing() {
        List<CompletableFuture<Boolean>> threads = IntStream.range(0, 4)
                .mapToObj(thread -> later(() -> {
                    String name = "t" + thread;
                    for (int round = 0; round < 8; round++) {
                        long helper = registry.helper(name, "/" + name);
                        long servlet = registry.servlet(name, "/s", ".context.select", in(name));
                        assertThat(get("/" + name + "/s").ok()).startsWith(name + " ");
                        registry.remove(round % 2 == 0 ? helper : servlet);
                        assertThat(get("/" + name + "/s").status()).isEqualTo(404);
                        registry.remove(round % 2 == 0 ? servlet : helper);
                    }
                    return true;
                }))
                .toList();
        threads.forEach(CompletableFuture::join);
        assertThat(registry.journal())
                .filteredOn(event -> event.endsWith("destroy"))
                .hasSize(32);
    }

    @Test
    void aWebAppKeepsItsPathsUnlessAPatternIsLonger() {
        server().deploy("/wb-app", Archive.war().file("a.txt", "the app"));
        try {
            registry.servlet("s", new String[] {"/*", "*.txt", "/wb-app/*", "/wb-app/extra/*"});
            registry.add("Preprocessor", "p");
            registry.journal();
            assertThat(get("/wb-app/a.txt").ok()).isEqualTo("the app");
            assertThat(registry.journal()).isEmpty();
            assertThat(get("/wb-app/extra/b").ok()).isEqualTo("s |/wb-app/extra|/b");
            assertThat(get("/wb-apple").ok()).isEqualTo("s ||/wb-apple");
        } finally {
            server().console("web:undeploy /wb-app");
        }
    }

    @Test
    void theServicesComeBackAfterTheWhiteboardRestarts() {
        registry.servlet("s", "/s");
        registry.filter("f", "/*");
        registry.journal();
        long whiteboard = server().bundleId("dev.wabi.whiteboard");
        server().console("stop " + whiteboard);
        int meanwhile = get("/s").status();
        server().console("start " + whiteboard);
        assertThat(meanwhile).isEqualTo(404);
        assertThat(registry.journal()).containsExactly("s destroy", "f destroy", "f init", "s init");
        assertThat(get("/s").ok()).isEqualTo("s |/s|null");
    }

    /** The different answers that three clients get, from before the work until after it. */
    private static Set<String> answersDuring(String path, Runnable work) {
        Set<String> answers = ConcurrentHashMap.newKeySet();
        AtomicBoolean working = new AtomicBoolean(true);
        List<CompletableFuture<Boolean>> clients = Stream.generate(() -> later(() -> {
                    do {
                        Reply reply = get(path);
                        answers.add(reply.status() + " " + reply.body());
                    } while (working.get());
                    return true;
                }))
                .limit(3)
                .toList();
        try {
            eventually(() -> assertThat(answers).isNotEmpty());
            work.run();
        } finally {
            working.set(false);
            clients.forEach(CompletableFuture::join);
        }
        return answers;
    }

    @Component(service = ServletContextHelper.class)
    @HttpWhiteboardContext(name = "shop", path = "/wb-shop")
    public static class ShopContext extends ServletContextHelper {}

    @Component
    @HttpWhiteboardFilterPattern("/*")
    @HttpWhiteboardContextSelect("(osgi.http.whiteboard.context.name=shop)")
    public static class Stamp implements Filter {
        @Override
        public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
                throws IOException, ServletException {
            response.getWriter().print("stamped ");
            chain.doFilter(request, response);
        }
    }

    @Component(service = Servlet.class, scope = ServiceScope.PROTOTYPE)
    @HttpWhiteboardServletPattern("/page")
    @HttpWhiteboardContextSelect("(osgi.http.whiteboard.context.name=shop)")
    public static class Page extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.getWriter().print("page");
        }
    }
}
