package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.Servers.head;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** Much data and many clients, against a 128 MB heap. */
class LoadIT {
    /** Past the largest int. */
    private static final long TWO_GIGABYTES = (2L << 30) + 5;

    private final Wabi wabi = Servers.roomy();

    @AfterEach
    void memorySufficed() {
        assertThat(wabi.output()).doesNotContain("OutOfMemory").doesNotContain("OutOfDirectMemory");
    }

    @Test
    void twoGigabytesGoUpAndDown() throws IOException {
        try (RawClient client = wabi.connect()) {
            client.send(head("PUT /p/do/upload", "Content-Length: " + TWO_GIGABYTES));
            String sent = Probe.writePattern(TWO_GIGABYTES, client.socket().getOutputStream());
            assertThat(client.read().ok()).isEqualTo(sent);

            Reply download = client.send(head("GET /p/do/download?" + TWO_GIGABYTES, "Connection: close"))
                    .readHead();
            assertThat(download.header("Content-Length")).isEqualTo("" + TWO_GIGABYTES);
            assertThat(Probe.checksum(client.input())).isEqualTo(sent);
        }
    }

    @Test
    void aBodyOrAPipelineThatNobodyReadsStaysWithTheClient() throws IOException {
        for (String header : List.of("Content-Length: " + TWO_GIGABYTES, "Content-Length: 0")) {
            try (Gate gate = new Gate();
                    SocketChannel client = SocketChannel.open(new InetSocketAddress("127.0.0.1", wabi.port()));
                    Selector selector = Selector.open()) {
                client.write(ISO_8859_1.encode(head("PUT " + gate.target("/p"), header)));
                gate.awaitEntered(1);
                client.configureBlocking(false).register(selector, SelectionKey.OP_WRITE);
                ByteBuffer filler = ByteBuffer.wrap("x".repeat(65_536).getBytes(ISO_8859_1));
                long accepted = 0;
                while (accepted < 200_000_000 && selector.select(ready -> {}, 500) > 0) {
                    accepted += client.write(filler.clear());
                }
                assertThat(accepted).as("what the kernel's buffers hold").isLessThan(100_000_000);
            }
        }
    }

    @Test
    void uploadsThatWaitCannotUseUpTheMemory() {
        List<RawHttp2> clients = new ArrayList<>();
        wabi.deploy("/held", Servers.probe());
        try (Gate gate = new Gate()) {
            // 154 MB in all, for requests that block before they read.
            for (int i = 0; i < 24; i++) {
                RawHttp2 client = new RawHttp2(wabi);
                clients.add(client);
                for (int stream = 1; stream < 200; stream += 2) {
                    client.send(RawHttp2.request(stream, "PUT", gate.target("/held"), false)
                            + RawHttp2.data(stream, "x".repeat(16_000), false).repeat(4));
                }
            }
            assertThat(wabi.get("/p/do/ignore").ok()).isEqualTo("ignored");
            assertThat(Servers.metric(wabi, "wabi_direct_memory_bytes")).isLessThan(100_000_000);
        } finally {
            clients.forEach(RawHttp2::close);
        }
        wabi.awaitStatus("/held/do/ignore", 200);
    }

    @Test
    void idleAndTricklingClientsLeaveOthersAnswered() throws IOException {
        Assumptions.assumeTrue(
                ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean os
                        && os.getMaxFileDescriptorCount() > 12_000,
                "The limit of open files is too low");
        List<Socket> sockets = new ArrayList<>();
        try {
            for (int i = 0; i < 11_000; i++) {
                Socket socket = new Socket("127.0.0.1", wabi.port());
                sockets.add(socket);
                // The first thousand trickle; of the idle ones, half have had an answer and half never speak.
                String opening = i < 1000
                        ? "GET /p/do/ignore HTTP/1.1\r\nHost: h\r\nX: "
                        : i % 2 == 0 ? head("GET /p/do/ignore", "X: " + "x".repeat(i % 8 == 0 ? 9000 : 9)) : "";
                socket.getOutputStream().write(opening.getBytes(ISO_8859_1));
                if (i >= 1000 && i % 2 == 0) {
                    assertThat(new RawClient(socket).read().ok()).isEqualTo("ignored");
                }
            }
            List<Socket> trickling = sockets.subList(0, 1000);
            for (int round = 0; round < 10; round++) {
                for (Socket socket : trickling) {
                    socket.getOutputStream().write('x');
                }
                try (RawClient ordinary = wabi.connect()) {
                    assertThat(ordinary.get("/p/do/ignore").ok()).isEqualTo("ignored");
                }
            }
            assertThat(Servers.metric(wabi, "wabi_connections")).isGreaterThanOrEqualTo(11_000);
            assertThat(new RawClient(trickling.get(0)).send("\r\n\r\n").read().ok())
                    .isEqualTo("ignored");
        } finally {
            for (Socket socket : sockets) {
                socket.setSoLinger(true, 0); // Leaves no port in TIME_WAIT for the tests that follow.
                socket.close();
            }
        }
        Project.eventually(
                () -> assertThat(Servers.metric(wabi, "wabi_connections")).isLessThan(100));
    }
}
