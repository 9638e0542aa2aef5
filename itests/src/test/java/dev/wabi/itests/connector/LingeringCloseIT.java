package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.Servers.head;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Wabi;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The last response of a connection is still in the server's send buffer when more bytes arrive. */
class LingeringCloseIT {
    private static final int BYTES = 300_000;
    private static final String TARGET = " /p/do/download?" + BYTES;

    private final Wabi wabi = Servers.roomy();

    static Stream<Arguments> lateBytes() {
        return Stream.of(false, true)
                .flatMap(tls -> Stream.of(
                        Arguments.of(tls, head("GET" + TARGET, "Connection: close"), head("GET /p/do/ignore")),
                        Arguments.of(tls, "POST" + TARGET + " HTTP/1.0\r\nContent-Length: 1\r\n\r\nx", "\r\n"),
                        Arguments.of(tls, head("PUT" + TARGET, "Content-Length: 99000000"), "x".repeat(5000))));
    }

    @ParameterizedTest(name = "{index}, TLS {0}")
    @MethodSource
    void lateBytes(boolean tls, String request, String late) throws IOException {
        Socket socket = tls
                ? Servers.secure(Servers.narrowSocket(Servers.securePort(wabi)), "TLSv1.3", "http/1.1")
                : Servers.narrowSocket(wabi.port());
        try (RawClient client = new RawClient(socket).send(request)) {
            assertThat(client.readHead().header("Connection")).isEqualTo("close");
            ByteArrayOutputStream body = new ByteArrayOutputStream();
            byte[] part;
            do {
                part = client.send(late).input().readNBytes(10_000);
                body.writeBytes(part);
            } while (part.length > 0);
            assertThat(Probe.checksum(new ByteArrayInputStream(body.toByteArray())))
                    .isEqualTo(Servers.checksumOf(BYTES));
        }
    }
}
