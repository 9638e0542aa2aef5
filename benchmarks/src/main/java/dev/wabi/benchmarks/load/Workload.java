package dev.wabi.benchmarks.load;

import dev.wabi.benchmarks.app.Servlets;
import dev.wabi.benchmarks.app.Wars;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The throughput rows of the table.
 *
 * @param body what each answer must be; empty for the session counter, which is checked by its sum
 * @param target the throughput wanted, as a multiple of the fastest peer's; NaN for none
 * @param uploadBytes the size of each request's body; 0 for a GET
 */
public record Workload(
        String id,
        String title,
        String path,
        String body,
        double target,
        int connections,
        Transport transport,
        int uploadBytes) {
    public static final Workload HELLO = new Workload("hello", "13-byte servlet", "/hello", Servlets.HELLO, 2);
    public static final Workload SESSION = new Workload("session", "Session counter", "/counter", "", 2);

    private static final String JSP_PAGE = IntStream.range(0, 20)
            .mapToObj(i -> "<li>Item " + i + "</li>")
            .collect(Collectors.joining("", "<h1>List</h1>", ""));

    /** They run on both of Wabi's levels. */
    public static final List<Workload> SMALL_ANSWERS = List.of(
            HELLO,
            new Workload("chain", "Filters, forward, include", "/chain", "<p>filters: 3, included</p>", 2),
            new Workload("static", "16 KB static file", "/small.txt", Wars.SMALL_FILE, 2),
            SESSION,
            new Workload("jsp", "JSP page", "/page.jsp?name=List", JSP_PAGE, 2));

    public static final List<Workload> OTHER_TRAFFIC = List.of(
            upload("post", "2 KB POST", 2 << 10, 2),
            hello("http2", "HTTP/2", 2).over(Transport.HTTP2),
            hello("tls", "TLS", 1.6).over(Transport.TLS),
            page("writer", "60 KB page by writer"),
            page("writer2", "60 KB page by writer, HTTP/2").over(Transport.HTTP2),
            upload("upload", "1 MB upload", 1 << 20, 1.4),
            hello("connect", "New connections", 1.4).over(Transport.PLAIN_NEW_CONNECTIONS),
            hello("handshake", "New connections, TLS", 1.4).over(Transport.TLS_NEW_CONNECTIONS),
            new Workload("download", "1 MB download", "/large.bin", Wars.LARGE_FILE, Double.NaN),
            hello("single", "One connection alone", 1).withConnections(1),
            new Workload("blocking", "Blocks 20 ms, 200 connections", "/blocking", Servlets.HELLO, 1)
                    .withConnections(200));

    /** Their app is {@link Wars#servlet4}. */
    public static final List<Workload> SERVLET_4 = List.of(
            new Workload("async", "Async servlet", "/async", Servlets.HELLO, 1.5),
            new Workload("spring", "Spring MVC with JSON", "/mvc/orders/7", Wars.ORDER, 1.2));

    private Workload(String id, String title, String path, String body, double target) {
        this(id, title, path, body, target, 64, Transport.PLAIN, 0);
    }

    public Workload withConnections(int count) {
        return new Workload(id, title, path, body, target, count, transport, uploadBytes);
    }

    private Workload over(Transport other) {
        return new Workload(id, title, path, body, target, connections, other, uploadBytes);
    }

    private static Workload hello(String id, String title, double target) {
        return new Workload(id, title, "/hello", Servlets.HELLO, target);
    }

    private static Workload page(String id, String title) {
        return new Workload(id, title, "/report", String.join("", Servlets.REPORT), 1.6);
    }

    private static Workload upload(String id, String title, int bytes, double target) {
        return new Workload(id, title, "/upload", Integer.toString(bytes), target, 64, Transport.PLAIN, bytes);
    }
}
