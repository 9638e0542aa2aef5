package dev.wabi.benchmarks.load;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * One checked run of a workload. A run with a failed request or a wrong answer is no result, and ends the benchmark.
 *
 * @param cpuMicros the server's CPU time for a request
 */
public record Load(Measurement client, double cpuMicros) {
    /** Far more than there are connections, so that two requests seldom share a session. */
    private static final int SESSIONS = 256;

    /** Runs a workload on an app, such as {@code /bench}. */
    public static Load run(Target server, String app, Workload work, int seconds)
            throws IOException, InterruptedException {
        return work.body().isEmpty()
                ? countInSessions(server, app + work.path(), work, seconds)
                : run(server, List.of(app + work.path()), work, seconds);
    }

    /** Asks for the paths in turn. */
    public static Load run(Target server, List<String> paths, Workload work, int seconds)
            throws IOException, InterruptedException {
        check(server, paths, work);
        Load result = measure(
                server, paths.stream().map(path -> new Wrk.Request(path, "")).toList(), work, seconds);
        check(server, paths, work);
        return result;
    }

    private static void check(Target server, List<String> paths, Workload work) throws IOException {
        for (String path : paths) {
            HttpURLConnection request = Http.open(server.url(work.transport().isSecure()) + path);
            if (work.uploadBytes() > 0) {
                request.setDoOutput(true);
                request.setRequestProperty("Content-Type", "application/octet-stream");
                request.getOutputStream().write(new byte[work.uploadBytes()]);
            }
            if (!Http.body(request).equals(work.body())) {
                throw new IOException(request.getURL() + " gave a wrong answer");
            }
        }
    }

    private static Load countInSessions(Target server, String path, Workload work, int seconds)
            throws IOException, InterruptedException {
        String url = server.url(false) + path;
        List<Wrk.Request> visitors = new ArrayList<>();
        while (visitors.size() < SESSIONS) {
            HttpURLConnection first = Http.open(url);
            Http.body(first);
            visitors.add(
                    new Wrk.Request(path, first.getHeaderField("Set-Cookie").split(";", 2)[0]));
        }
        Load result = measure(server, visitors, work, seconds);
        long counted = 0;
        for (Wrk.Request visitor : visitors) {
            HttpURLConnection last = Http.open(url);
            last.setRequestProperty("Cookie", visitor.cookie());
            counted += Long.parseLong(Http.body(last)) - 2;
        }
        // The servlet takes no lock, so two requests that do meet in a session may count as one.
        long sent = result.client.requests();
        if (counted < 0.9 * sent || counted > sent + work.connections()) {
            throw new IOException(url + " counted " + counted + " of " + sent + " requests");
        }
        return result;
    }

    private static Load measure(Target server, List<Wrk.Request> requests, Workload work, int seconds)
            throws IOException, InterruptedException {
        String origin = server.url(work.transport().isSecure());
        Duration before = server.cpuTime();
        Measurement client = work.transport() == Transport.HTTP2
                ? H2load.run(origin + requests.get(0).path(), work, seconds)
                : Wrk.run(origin, requests, work, seconds);
        return new Load(client, (double) server.cpuTime().minus(before).toNanos() / 1000 / (double) client.requests());
    }
}
