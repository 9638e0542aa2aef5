package dev.wabi.connector.exchange;

import static dev.wabi.fuzz.Invariants.check;

import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.connector.config.SetupException;
import dev.wabi.connector.request.Connections;
import dev.wabi.connector.request.RequestHead;
import dev.wabi.fuzz.Corpus;
import dev.wabi.fuzz.Fixtures;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import java.util.List;
import java.util.Locale;

/**
 * Accept-Encoding. Nothing may be thrown, and a client that names neither gzip nor * never gets it.
 */
public final class AcceptEncodingFuzzer {
    private static final Gzip GZIP = new Gzip("text/html", 0);
    private static final ResponseHead HTML = new ResponseHead(200, List.of(new Header("Content-Type", "text/html")));

    private AcceptEncodingFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Corpus.add("br, gzip;q=0.5", "*;q=0.0, x-gzip");
    }

    public static void fuzzerTestOneInput(byte[] input) throws SetupException {
        String value = Fixtures.text(input).replaceAll("\\p{Cntrl}", "").trim();
        RequestHead request = RequestHead.refused(
                "GET",
                "/",
                RequestHead.HTTP_1_1,
                new DefaultHttpHeaders().add("Accept-Encoding", value),
                Connections.peer());
        check(
                GZIP.choose(request, HTML, -1) != Gzip.Choice.COMPRESS
                        || value.contains("*")
                        || value.toLowerCase(Locale.ROOT).contains("gzip"),
                "gzip was accepted");
    }
}
