package dev.wabi.benchmarks.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import javax.servlet.AsyncContext;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Answers 13 bytes from another of the container's threads. */
public final class AsyncHello extends HttpServlet {
    private static final long serialVersionUID = 1L;
    private static final byte[] BODY = Servlets.HELLO.getBytes(UTF_8);

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) {
        AsyncContext async = request.startAsync();
        async.start(() -> {
            try {
                response.setContentType("text/plain");
                response.setContentLength(BODY.length);
                response.getOutputStream().write(BODY);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            } finally {
                async.complete();
            }
        });
    }
}
