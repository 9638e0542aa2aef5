package dev.wabi.itests.connector;

import dev.wabi.itests.async.Heard;
import dev.wabi.itests.async.Listening;
import dev.wabi.itests.async.Notes;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import javax.servlet.AsyncContext;
import javax.servlet.ReadListener;
import javax.servlet.ServletException;
import javax.servlet.ServletInputStream;
import javax.servlet.ServletOutputStream;
import javax.servlet.WriteListener;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import javax.servlet.http.HttpUpgradeHandler;
import javax.servlet.http.WebConnection;

/** Reads and writes without blocking, upgrades connections, and deals in trailers. */
public class Transfers extends HttpServlet {
    static final int BLOCK_BYTES = 10_000;

    /** A download's block, filled with its number. */
    static byte[] block(int number) {
        byte[] block = new byte[BLOCK_BYTES];
        Arrays.fill(block, (byte) number);
        return block;
    }

    /** Sends back what it gets, and reads only while it can write. */
    public static class Echo implements ReadListener, WriteListener {
        private final ServletInputStream in;
        private final ServletOutputStream out;
        private final Notes.Page page;
        private final Runnable end;
        private final byte[] buffer = new byte[BLOCK_BYTES];

        Echo(ServletInputStream in, ServletOutputStream out, Notes.Page page, Runnable end) {
            this.in = in;
            this.out = out;
            this.page = page;
            this.end = end;
            in.setReadListener(this);
            out.setWriteListener(this);
        }

        @Override
        public void onDataAvailable() throws IOException {
            if (!Thread.currentThread().getName().startsWith("wabi-worker")) {
                throw new IOException("Called on " + Thread.currentThread());
            }
            while (out.isReady() && in.isReady()) {
                out.write(buffer, 0, in.read(buffer));
            }
        }

        @Override
        public void onWritePossible() throws IOException {
            onDataAvailable();
        }

        @Override
        public void onAllDataRead() {
            page.note("all read");
            end.run();
        }

        @Override
        public void onError(Throwable failure) {
            page.note("stream's onError " + Notes.kind(failure));
        }
    }

    public static class Tunnel implements HttpUpgradeHandler {
        private Notes.Page page;
        private boolean blocking;

        @Override
        public void init(WebConnection connection) {
            page.attempt("init", () -> {
                if (blocking) {
                    connection.getInputStream().transferTo(connection.getOutputStream());
                } else {
                    new Echo(connection.getInputStream(), connection.getOutputStream(), page, () -> {});
                }
            });
        }

        @Override
        public void destroy() {
            page.note("handler destroyed");
        }
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        Notes.Page page = Notes.of(request);
        switch (request.getPathInfo()) {
            case "/echo" ->
                new Echo(request.getInputStream(), response.getOutputStream(), page, start(request)::complete);
            case "/checksum" -> checksum(request.getInputStream(), response.getWriter(), start(request), page);
            case "/download" ->
                download(Integer.parseInt(request.getQueryString()), response.getOutputStream(), start(request), page);
            case "/wait" -> {
                start(request);
                response.flushBuffer();
            }
            case "/upgrade" -> {
                response.setHeader("Upgrade", "echo");
                Tunnel tunnel = request.upgrade(Tunnel.class);
                tunnel.page = page;
                tunnel.blocking = request.getQueryString() != null;
                response.flushBuffer();
            }
            default -> trailers(request, response, page);
        }
    }

    private static AsyncContext start(HttpServletRequest request) {
        AsyncContext async = request.startAsync();
        async.setTimeout(0);
        async.addListener(new Heard(Notes.of(request)));
        return async;
    }

    private static void checksum(ServletInputStream in, PrintWriter out, AsyncContext async, Notes.Page page) {
        CRC32 sum = new CRC32();
        byte[] buffer = new byte[BLOCK_BYTES];
        in.setReadListener(
                new Listening(page, () -> {
                    out.print(sum.getValue());
                    async.complete();
                }) {
                    @Override
                    public void onDataAvailable() throws IOException {
                        while (in.isReady()) {
                            sum.update(buffer, 0, in.read(buffer));
                        }
                    }
                });
    }

    private static void download(int blocks, ServletOutputStream out, AsyncContext async, Notes.Page page) {
        out.setWriteListener(new Listening(page, () -> {}) {
            private int written;
            private boolean waited;

            @Override
            public void onWritePossible() throws IOException {
                while (out.isReady()) {
                    if (written == blocks) {
                        page.note("all written");
                        async.complete();
                        return;
                    }
                    out.write(block(written++));
                }
                if (!waited) {
                    waited = true;
                    page.note("not ready");
                }
            }
        });
    }

    private static void trailers(HttpServletRequest request, HttpServletResponse response, Notes.Page page)
            throws IOException {
        page.attempt("early", request::getTrailerFields);
        byte[] body = request.getInputStream().readAllBytes();
        page.note(request.isTrailerFieldsReady() + " " + request.getTrailerFields());
        page.attempt(
                "set",
                () -> response.setTrailerFields(
                        () -> new TreeMap<>(Map.of("X-Bytes", body.length + "\r\nX-Split: 1", "Content-Type", "no"))));
        response.setContentLength(body.length);
        response.getOutputStream().write(body);
    }
}
