package dev.wabi.dispatcher.request;

import dev.wabi.api.http.Exchange;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Method, headers and body: those that arrived, or those saved before a form login. */
interface Message {
    String method();

    @Nullable
    String header(String name);

    List<String> headers(String name);

    List<String> headerNames();

    long contentLength();

    InputStream body();

    record Live(Exchange exchange) implements Message {
        @Override
        public String method() {
            return exchange.method();
        }

        @Override
        public @Nullable String header(String name) {
            return exchange.header(name);
        }

        @Override
        public List<String> headers(String name) {
            return exchange.headers(name);
        }

        @Override
        public List<String> headerNames() {
            return exchange.headerNames();
        }

        @Override
        public long contentLength() {
            return exchange.contentLength();
        }

        @Override
        public InputStream body() {
            return exchange.body();
        }
    }
}
