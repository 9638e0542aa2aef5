package dev.wabi.itests.connector;

import static dev.wabi.itests.connector.RawHttp2.cancel;
import static dev.wabi.itests.connector.RawHttp2.data;
import static dev.wabi.itests.connector.RawHttp2.request;
import static dev.wabi.itests.connector.RawHttp2.window;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.wabi.itests.support.Wabi;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stream 1 is open throughout each test, and must get its answer at the end. */
class Http2StreamFaultsIT {
    private static final String ECHO = "/p/do/echo";

    private final Wabi wabi = Servers.roomy();
    private final RawHttp2 client = new RawHttp2(wabi);

    @BeforeEach
    void openAStream() {
        client.next(RawHttp2.SETTINGS, 0);
        client.send(RawHttp2.frame(RawHttp2.SETTINGS, RawHttp2.ACK, 0, "") + request(1, "PUT", ECHO, false));
    }

    @AfterEach
    void theStreamIsStillServed() {
        try (client) {
            assertThat(client.send(data(1, "alive", true)).nextData(1)).isEqualTo("<alive>");
        }
    }

    static Stream<Arguments> aMalformedRequestIsResetWhateverFollowsIt() {
        return Stream.of(
                argumentSet("upper case", "X", "a"),
                argumentSet("connection header", "connection", "close"),
                argumentSet("leading space", "x", " a"),
                argumentSet("trailing space", "x", "a "),
                argumentSet("trailing tab", "cookie", "a=1\t"),
                argumentSet("protocol", ":protocol", "websocket"),
                argumentSet("unknown pseudo-header", ":x", "a"),
                argumentSet("second path", ":path", "/"),
                argumentSet("length", "content-length", "1"));
    }

    /** More frames follow than the connection may cause resets. */
    @ParameterizedTest
    @MethodSource
    void aMalformedRequestIsResetWhateverFollowsIt(String name, String value) {
        client.send(request(3, "PUT", ECHO, false, name, value)
                + data(3, "x", false).repeat(500)
                + window(3, 1)
                + cancel(3));
        assertThat(client.resetCode(3)).as("PROTOCOL_ERROR").isOne();
    }

    @ParameterizedTest
    @ValueSource(ints = {35_000, 45_000, 250_000})
    void aLargeHeadGets431(int bytes) {
        client.send(request(3, "PUT", ECHO, false, "cookie", "x".repeat(bytes)) + data(3, "x", true));
        assertThat(client.nextData(3)).startsWith("The headers are larger than");
    }

    @Test
    void aLongTargetGets414() {
        assertThat(client.send(request(3, "GET", "/" + "x".repeat(45_000), true))
                        .nextData(3))
                .startsWith("The request line is longer than");
    }

    @Test
    void anUploadPastTheLimitOfStreamsIsRefused() {
        for (int stream = 3; stream <= 201; stream += 2) {
            client.send(request(stream, "PUT", ECHO, false) + data(stream, "x", false));
        }
        assertThat(client.resetCode(201)).as("REFUSED_STREAM").isEqualTo(7);
        assertThat(client.send(data(199, "y", true)).nextData(199)).isEqualTo("<xy>");
    }

    @Test
    void emptyFramesAreNoFault() {
        client.send(request(3, "PUT", ECHO, false) + data(3, "", false).repeat(10) + data(3, "x", true));
        assertThat(client.nextData(3)).isEqualTo("<x>");
    }
}
