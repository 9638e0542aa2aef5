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
 * @param target the throughput wanted, as a multiple of the fastest peer's
 */
public record Workload(String id, String title, String path, int connections, String body, double target) {
    public static final Workload HELLO = new Workload("hello", "13-byte servlet", "/hello", 64, Servlets.HELLO, 1.5);
    public static final Workload SESSION = new Workload("session", "Session counter", "/counter", 64, "", 1.2);
    public static final List<Workload> ALL = List.of(
            HELLO,
            new Workload("chain", "Filters, forward, include", "/chain", 64, "<p>filters: 3, included</p>", 1.5),
            new Workload("static", "16 KB static file", "/small.txt", 64, Wars.SMALL_FILE, 1.5),
            SESSION,
            new Workload(
                    "jsp",
                    "JSP page",
                    "/page.jsp?name=List",
                    64,
                    IntStream.range(0, 20)
                            .mapToObj(i -> "<li>Item " + i + "</li>")
                            .collect(Collectors.joining("", "<h1>List</h1>", "")),
                    1.2),
            new Workload("download", "1 MB download", "/large.bin", 64, Wars.LARGE_FILE, 1.2),
            new Workload("single", "One connection alone", "/hello", 1, Servlets.HELLO, 1),
            new Workload("blocking", "Blocks 20 ms, 200 connections", "/blocking", 200, Servlets.HELLO, 1));

    public Workload withConnections(int count) {
        return new Workload(id, title, path, count, body, target);
    }
}
