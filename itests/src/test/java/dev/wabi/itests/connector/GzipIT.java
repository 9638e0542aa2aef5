package dev.wabi.itests.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.itests.support.Archive;
import dev.wabi.itests.support.Reply;
import dev.wabi.itests.support.Wabi;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GzipIT {
    private final Wabi wabi = Servers.roomy();

    @ParameterizedTest
    @ValueSource(ints = {300, 300_000})
    void compressesWholeAndStreamedResponses(int words) throws IOException {
        Reply reply = wabi.get("/p/do/text?" + words, "Accept-Encoding", "br, GZIP;q=0.5");

        assertThat(reply.header("Content-Encoding")).isEqualTo("gzip");
        assertThat(reply.header("Vary")).isEqualTo("Accept-Encoding");
        assertThat(reply.header("ETag")).isEqualTo("W/\"v1\"");
        assertThat(unpack(reply)).isEqualTo("wabi ".repeat(words));
    }

    @ParameterizedTest
    @ValueSource(strings = {"identity", "br", "gzip;q=0", "*, gzip; q=0.0"})
    void respectsAClientThatDoesNotWantIt(String accepted) {
        Reply reply = wabi.get("/p/do/text?300", "Accept-Encoding", accepted);

        assertThat(reply.ok()).isEqualTo("wabi ".repeat(300));
        assertThat(reply.header("Vary")).isEqualTo("Accept-Encoding");
        assertThat(reply.header("ETag")).isEqualTo("\"v1\"");
    }

    @Test
    void leavesSmallAndBinaryResponsesAndIsOffByDefault() {
        assertThat(wabi.get("/p/do/text?2", "Accept-Encoding", "gzip").ok()).isEqualTo("wabi wabi ");
        assertThat(wabi.get("/p/do/download?5000", "Accept-Encoding", "gzip").header("Content-Length"))
                .isEqualTo("5000");
        assertThat(Servers.tight()
                        .get("/p/do/text?300", "Accept-Encoding", "gzip")
                        .ok())
                .isEqualTo("wabi ".repeat(300));
    }

    @Test
    void aCompressedFileCanBeRevalidatedAndItsRangesArePlain() throws IOException {
        String style = "p { color: teal }\n".repeat(100_000);
        wabi.deploy("/gzip", Archive.war().file("a.css", style));

        Reply whole = wabi.get("/gzip/a.css", "Accept-Encoding", "gzip");
        assertThat(unpack(whole)).isEqualTo(style);
        Reply same = wabi.get("/gzip/a.css", "Accept-Encoding", "gzip", "If-None-Match", whole.header("ETag"));
        assertThat(List.of(same.status(), same.header("ETag"), same.header("Vary")))
                .containsExactly(304, whole.header("ETag"), "Accept-Encoding");
        assertThat(wabi.get("/gzip/a.css", "Accept-Encoding", "gzip", "Range", "bytes=0-4999")
                        .body())
                .isEqualTo(style.substring(0, 5000));
    }

    private static String unpack(Reply reply) throws IOException {
        return new String(new GZIPInputStream(new ByteArrayInputStream(reply.bytes())).readAllBytes(), UTF_8);
    }
}
