package dev.wabi.itests.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import javax.servlet.http.Cookie;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Does what its path says. */
public class Probe extends HttpServlet {
    /** Of prime length, so that a piece that is lost or moved changes the checksum. */
    static final byte[] PATTERN = new byte[65_521];

    private static final AtomicInteger FAILED_WRITES = new AtomicInteger();

    static {
        new Random(1).nextBytes(PATTERN);
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setContentType("text/plain");
        switch (request.getPathInfo()) {
            case "/echo" ->
                response.getWriter()
                        .print("<" + new String(request.getInputStream().readAllBytes(), ISO_8859_1) + ">");
            case "/ignore" -> response.getWriter().print("ignored");
            case "/facts" ->
                response.getWriter()
                        .print(String.join(
                                " ",
                                request.getProtocol(),
                                request.getRemoteAddr(),
                                request.getRequestURL(),
                                "secure=" + request.isSecure()));
            case "/header" ->
                response.getWriter()
                        .print(Collections.list((Enumeration<?>) request.getHeaders(request.getQueryString())));
            case "/client" -> response.getWriter().print(clientOf(request));
            case "/tls-id" -> response.getWriter().print(request.getAttribute("javax.servlet.request.ssl_session_id"));
            case "/session" -> response.getWriter().print(request.getSession().getId());
            case "/text" -> text(request, response);
            case "/split" -> split(request.getParameter("how"), request.getParameter("text"), response);
            case "/upload" -> response.getWriter().print(checksum(request.getInputStream()));
            case "/download" -> download(Long.parseLong(request.getQueryString()), response);
            case "/endless" -> endless(response);
            case "/answer-first" -> answerFirst(request, response);
            case "/failed-writes" -> response.getWriter().print(FAILED_WRITES);
            case "/block" -> block(Path.of(request.getParameter("gate")), response);
            case "/stream" -> stream(Path.of(request.getQueryString()), request, response);
            case "/break-off" -> breakOff(response);
            default -> throw new IllegalStateException("secret");
        }
    }

    /** The number of bytes and their CRC. */
    static String checksum(InputStream in) throws IOException {
        CheckedInputStream checked = new CheckedInputStream(in, new CRC32());
        byte[] buffer = new byte[65_536];
        long total = 0;
        for (int count = checked.read(buffer); count >= 0; count = checked.read(buffer)) {
            total += count;
        }
        return total + ":" + checked.getChecksum().getValue();
    }

    /** Returns what {@link #checksum} would. */
    static String writePattern(long size, OutputStream out) throws IOException {
        CheckedOutputStream checked = new CheckedOutputStream(out, new CRC32());
        for (long left = size; left > 0; left -= PATTERN.length) {
            checked.write(PATTERN, 0, (int) Math.min(left, PATTERN.length));
        }
        return size + ":" + checked.getChecksum().getValue();
    }

    private static void download(long size, HttpServletResponse response) throws IOException {
        response.setContentType("application/octet-stream");
        response.setHeader("Content-Length", Long.toString(size));
        try {
            writePattern(size, response.getOutputStream());
        } catch (IOException e) {
            FAILED_WRITES.incrementAndGet();
            throw e;
        }
    }

    private static void endless(HttpServletResponse response) {
        try {
            while (true) {
                response.getOutputStream().write('x');
                response.flushBuffer();
                LockSupport.parkNanos(50_000_000);
            }
        } catch (IOException e) {
            FAILED_WRITES.incrementAndGet();
        }
    }

    private static void answerFirst(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.getOutputStream().print("accepted");
        response.getOutputStream().close();
        Files.write(Path.of(request.getQueryString()), request.getInputStream().readNBytes(4));
    }

    /** Shows the start of the body before the rest has come, and sends a line before the gate opens. */
    private static void stream(Path gate, HttpServletRequest request, HttpServletResponse response) throws IOException {
        Files.write(gate.resolve("first"), request.getInputStream().readNBytes(5));
        request.getInputStream().readAllBytes();
        response.getWriter().print("early\n");
        response.flushBuffer();
        block(gate, response);
    }

    private static void breakOff(HttpServletResponse response) throws IOException {
        response.setContentLength(9);
        response.getOutputStream().print("half");
        response.flushBuffer();
    }

    private static void text(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setHeader("ETag", "\"v1\"");
        response.getWriter().print("wabi ".repeat(Integer.parseInt(request.getQueryString())));
    }

    @SuppressWarnings("deprecation")
    private static void split(String how, String text, HttpServletResponse response) throws IOException {
        switch (how) {
            case "value" -> response.setHeader("X-Value", text);
            case "name" -> response.setHeader(text, "1");
            case "type" -> response.setContentType(text);
            case "cookie" -> response.addCookie(new Cookie("c", text));
            case "redirect" -> response.sendRedirect(text);
            case "error" -> response.sendError(418, text);
            default -> response.setStatus(200, text);
        }
    }

    private static String clientOf(HttpServletRequest request) {
        X509Certificate[] chain = (X509Certificate[]) request.getAttribute("javax.servlet.request.X509Certificate");
        return chain == null ? "nobody" : chain[0].getSubjectX500Principal().getName();
    }

    /** Files, since no request gets in while all workers are blocked. */
    private static void block(Path gate, HttpServletResponse response) throws IOException {
        Files.createTempFile(gate, "entered", "");
        while (Files.exists(gate) && !Files.exists(gate.resolve("open"))) {
            LockSupport.parkNanos(20_000_000);
        }
        response.getWriter().print("released");
    }
}
