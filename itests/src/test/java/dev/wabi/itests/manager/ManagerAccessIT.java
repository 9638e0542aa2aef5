package dev.wabi.itests.manager;

import static dev.wabi.itests.support.Project.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Launch;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Visitor;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.stream.Stream;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ManagerAccessIT {
    private static final String[] FROM_PAGE = {"X-Wabi-Manager", "1"};

    private final Manager manager = Manager.shared();
    private final Wabi wabi = manager.wabi();

    @AfterEach
    void undeploy() {
        manager.undeployAll();
    }

    /** Forwards to the manager, which no constraint checks. */
    public static class Forwarder extends HttpServlet {
        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            getServletContext()
                    .getContext("/manager")
                    .getRequestDispatcher("/text/undeploy")
                    .forward(request, response);
        }
    }

    @Test
    void itIsAbsentUnlessEnabled() {
        assertThat(Wabi.shared().console("lb -s")).doesNotContain("dev.wabi.manager");
    }

    @Test
    void aStrangerAndAWrongRoleChangeNothing() {
        manager.deploy("path=/shop", Manager.shop("one"));
        Reply challenge = wabi.get("/manager/");
        assertThat(challenge.header("WWW-Authenticate")).isEqualTo("Basic realm=\"Wabi manager\"");
        assertThat(challenge.body()).contains("web:adduser");

        assertThat(viaText()).containsOnly(401);
        assertThat(viaPage(FROM_PAGE)).containsOnly(401);
        assertThat(viaText("Authorization", Manager.login("nobody"))).containsOnly(401);
        for (String user : List.of("member", "alice")) {
            assertThat(viaText("Authorization", Manager.login(user))).containsOnly(403);
        }
        for (String user : List.of("member", "ci")) {
            assertThat(viaPage(as(user, FROM_PAGE))).containsOnly(403);
            assertThat(wabi.get("/manager/", as(user)).status()).isEqualTo(403);
        }
        assertUnchanged();

        assertThat(viaPage(as("alice", FROM_PAGE)))
                .as("the same requests with the right role")
                .containsOnly(200);
        assertThat(wabi.output()).contains("alice at 127.0.0.1 asks to stop /shop");
    }

    @Test
    void aClientBeyondLoopbackChangesNothing() {
        manager.deploy("path=/shop", Manager.shop("one"));
        // This server takes the test for its proxy.
        assertThat(viaText(as("both", "X-Forwarded-For", "192.0.2.7"))).containsOnly(403);
        assertThat(viaPage(as("both", "X-Forwarded-For", "192.0.2.7", "X-Wabi-Manager", "1")))
                .containsOnly(403);
        assertUnchanged();
        assertThat(viaText(as("both", "X-Forwarded-For", "127.0.0.9"))).containsOnly(200);
    }

    @Test
    void aRequestThatAnotherPageHasCausedChangesNothing() {
        manager.deploy("path=/shop", Manager.shop("one"));
        for (String[] headers : new String[][] {
            {"Sec-Fetch-Site", "cross-site"},
            {"Sec-Fetch-Site", "same-origin"},
            {"Origin", "http://other.example"},
            {"Referer", "http://other.example/"},
            {"User-Agent", "Mozilla/5.0", "Accept-Language", "en"}
        }) {
            assertThat(viaText(as("both", headers))).as(headers[0]).containsOnly(403);
            assertThat(viaPage(as("both", headers))).as(headers[0]).containsOnly(403);
        }
        assertThat(viaPage(as("both", "X-Wabi-Manager", "1", "Sec-Fetch-Site", "same-site")))
                .containsOnly(403);
        assertThat(wabi.get("/manager/api/stop?path=/shop", as("both", FROM_PAGE))
                        .status())
                .isEqualTo(404);
        assertThat(wabi.get("/manager/text/undeploy?path=/shop", as("both", "Sec-Fetch-Site", "none"))
                        .status())
                .as("a redirect from an address that the user has opened")
                .isEqualTo(403);
        assertUnchanged();
        assertThat(wabi.get("/manager/text/list", as("both", "Sec-Fetch-Site", "none"))
                        .ok())
                .as("the address bar")
                .startsWith("OK");
    }

    @Test
    void anotherAppCannotForwardIntoIt() {
        manager.deploy("path=/shop", Manager.shop("one"));
        wabi.write("etc/apps/forwarder.properties", "crossContext=true");
        wabi.deploy("/forwarder", Archive.war().servlet(Forwarder.class, "/"));
        assertThat(wabi.get("/forwarder/?path=/shop").status()).isEqualTo(403);
        assertUnchanged();
    }

    @Test
    void onEachLevelItAdmitsTheAddressesThatAreSetAndGoesWhenTurnedOff() throws IOException {
        Launch launch = Manager.enable(Wabi.launch()).file("etc/apps/manager.properties", "addresses.allow=127.0.0.1");
        for (String level : List.of("2.5", "4.0")) {
            try (Wabi own = launch.options("--servlet-api", level).start()) {
                assertThat(Manager.of(own).deploy("path=/shop&update=true", Manager.shop(level)))
                        .startsWith("OK");
                assertThat(own.get("/manager/", as("alice")).ok()).contains("js/main.js");
                assertThat(own.get("/manager/api/server", as("alice", FROM_PAGE))
                                .ok())
                        .contains("\"servletApi\":\"" + level + "\"");

                Socket socket = new Socket("127.0.0.1", own.port(), InetAddress.getByName("127.0.0.2"), 0);
                try (RawClient other = new RawClient(socket)) {
                    other.send("GET /manager/text/undeploy?path=/shop HTTP/1.1\r\nHost: wabi\r\nAuthorization: "
                            + Manager.login("ci") + "\r\n\r\n");
                    assertThat(other.read().status()).isEqualTo(403);
                }
                assertThat(own.get("/shop/").ok()).isEqualTo(level);
                own.stop();
            }
        }
        try (Wabi own = launch.set("manager.enabled", false).start()) {
            assertThat(own.get("/manager/").status()).isEqualTo(404);
            assertThat(own.get("/shop/").ok()).isEqualTo("4.0");
        }
    }

    @Test
    void itIsNoReasonForAServerToBeReady() {
        Visitor probe = new Visitor(
                () -> wabi.process().awaitMatch("Health and metrics on (\\S+)").group(1));
        eventually(() -> assertThat(probe.get("/health/ready").status()).isEqualTo(200));
        manager.deploy("path=/shop", Manager.shop("one"));
        manager.text("stop?path=/shop");
        assertThat(probe.get("/health/ready").body()).contains("apps: none can serve");
    }

    private List<Integer> viaText(String... headers) {
        Visitor visitor = wabi.visitor();
        return List.of(
                visitor.send(
                                "PUT",
                                "/manager/text/deploy?path=/shop&update=true",
                                Manager.shop("two").bytes(),
                                headers)
                        .status(),
                visitor.get("/manager/text/undeploy?path=/shop", headers).status());
    }

    private List<Integer> viaPage(String... headers) {
        Visitor visitor = wabi.visitor();
        return List.of(
                visitor.send(
                                "PUT",
                                "/manager/api/deploy?path=/shop&name=shop.war",
                                Manager.shop("two").bytes(),
                                headers)
                        .status(),
                visitor.send("POST", "/manager/api/stop?path=/shop", null, headers)
                        .status());
    }

    private void assertUnchanged() {
        assertThat(wabi.get("/shop/").ok()).isEqualTo("one");
    }

    private static String[] as(String user, String... headers) {
        return Stream.concat(Stream.of("Authorization", Manager.login(user)), Stream.of(headers))
                .toArray(String[]::new);
    }
}
