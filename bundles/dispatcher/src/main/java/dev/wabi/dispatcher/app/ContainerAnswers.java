package dev.wabi.dispatcher.app;

import dev.wabi.api.http.Exchange;
import dev.wabi.api.http.Header;
import dev.wabi.api.http.ResponseHead;
import dev.wabi.dispatcher.syntax.StatusPage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers that involve no app. */
public final class ContainerAnswers {
    public static final String METHODS = "GET, HEAD, POST, PUT, DELETE, OPTIONS";

    static final String RETRY_AFTER = "Retry-After";
    static final int RETRY_SECONDS = 2;

    private ContainerAnswers() {}

    public static void error(Exchange exchange, int status, @Nullable String message, Header... more)
            throws IOException {
        List<Header> headers = new ArrayList<>(List.of(more));
        headers.add(new Header("Content-Type", StatusPage.CONTENT_TYPE));
        byte[] page = StatusPage.render(status, message);
        exchange.send(new ResponseHead(status, headers), page, page.length);
    }

    public static void unavailable(Exchange exchange, String message) throws IOException {
        error(exchange, 503, message, new Header(RETRY_AFTER, Integer.toString(RETRY_SECONDS)));
    }

    public static void empty(Exchange exchange, int status, Header header) throws IOException {
        exchange.send(new ResponseHead(status, List.of(header)), new byte[0], 0);
    }
}
