package dev.wabi.benchmarks.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.function.Predicate;

/** Single requests, for checks and for timing a start. */
public final class Http {
    private Http() {}

    public static HttpURLConnection open(String url) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
        connection.setReadTimeout(600_000);
        return connection;
    }

    /** The body of an answer that must be 200. */
    public static String body(HttpURLConnection connection) throws IOException {
        if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
            IOException refusal = new IOException(connection.getURL() + " answered " + connection.getResponseCode());
            connection.disconnect();
            throw refusal;
        }
        try (InputStream in = connection.getInputStream()) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    public static boolean answers(String url, Predicate<String> rightBody) {
        try {
            return rightBody.test(body(open(url)));
        } catch (IOException notYet) {
            return false;
        }
    }
}
