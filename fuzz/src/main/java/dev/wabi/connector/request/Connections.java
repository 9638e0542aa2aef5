package dev.wabi.connector.request;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.api.http.Origin;
import dev.wabi.connector.config.HttpConfig;
import dev.wabi.connector.config.Limits;
import dev.wabi.connector.config.SetupException;
import dev.wabi.fuzz.Fixtures;
import io.netty.channel.embedded.EmbeddedChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Map;

/** A connection from a trusted proxy, without a socket, and what must hold for each request that it admits. */
public final class Connections {
    public static final Limits LIMITS = Limits.of(Fixtures.stub(
            HttpConfig.class, Map.of("maxRequestLineBytes", 512, "maxHeaderBytes", 1024, "maxHeaders", 20)));

    private static final InetSocketAddress ADDRESS = new InetSocketAddress(InetAddress.getLoopbackAddress(), 8080);
    private static final EmbeddedChannel CHANNEL = new EmbeddedChannel() {
        @Override
        protected SocketAddress localAddress0() {
            return ADDRESS;
        }

        @Override
        protected SocketAddress remoteAddress0() {
            return ADDRESS;
        }
    };

    private Connections() {}

    public static Peer peer() throws SetupException {
        return new Peer(CHANNEL, null, new Proxies("127.0.0.0/8, ::1", "auto"));
    }

    public static void checkAdmitted(RequestHead head) {
        String target = head.target().pathAndQuery();
        check(target.startsWith("/") || target.equals("*"), "a target is a path");
        check(target.chars().allMatch(c -> c > ' ' && c < 0x7f), "a target is visible ASCII");
        check(head.headers().getAll("Host").size() <= 1, "there is at most one host");
        check(head.headers().getAll("Content-Length").size() <= 1, "there is at most one length");
        head.headers()
                .forEach(header -> check(
                        (header.getKey() + header.getValue()).chars().noneMatch(c -> c == 0 || c == '\r' || c == '\n'),
                        "no header holds a line break or NUL"));
        checkOrigin(head.client().origin());
    }

    static void checkOrigin(Origin origin) {
        check(origin.url().matches("https?://[\\w.~:\\[\\]-]+"), "an origin can be copied into a link");
        check(origin.port() >= 0 && origin.port() <= 65_535, "a port is one");
    }
}
