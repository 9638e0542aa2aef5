package dev.wabi.benchmarks.load;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One run of wrk. A run with a failed request or a wrong answer is no result, and ends the benchmark. */
public record Wrk(long requests, double perSecond, double p99Millis) {
    /** Far more than there are connections, so that two requests seldom share a session. */
    private static final int SESSIONS = 256;

    /** Runs a workload on an app, such as {@code /bench}. */
    public static Wrk run(String origin, String app, Workload work, int seconds)
            throws IOException, InterruptedException {
        return work.body().isEmpty()
                ? countInSessions(origin, app + work.path(), work, seconds)
                : run(origin, List.of(app + work.path()), work, seconds);
    }

    /** Asks for the paths in turn. */
    public static Wrk run(String origin, List<String> paths, Workload work, int seconds)
            throws IOException, InterruptedException {
        check(origin, paths, work);
        Wrk result = load(
                origin + paths.get(0), paths.stream().map(path -> path + " ").toList(), work, seconds);
        check(origin, paths, work);
        return result;
    }

    private static void check(String origin, List<String> paths, Workload work) throws IOException {
        for (String path : paths) {
            if (!Http.body(Http.open(origin + path)).equals(work.body())) {
                throw new IOException(origin + path + " gave a wrong answer");
            }
        }
    }

    private static Wrk countInSessions(String origin, String path, Workload work, int seconds)
            throws IOException, InterruptedException {
        List<String> cookies = new ArrayList<>();
        while (cookies.size() < SESSIONS) {
            HttpURLConnection first = Http.open(origin + path);
            Http.body(first);
            cookies.add(first.getHeaderField("Set-Cookie").split(";", 2)[0]);
        }
        Wrk result = load(
                origin + path,
                cookies.stream().map(cookie -> path + " " + cookie).toList(),
                work,
                seconds);
        long counted = 0;
        for (String cookie : cookies) {
            HttpURLConnection last = Http.open(origin + path);
            last.setRequestProperty("Cookie", cookie);
            counted += Long.parseLong(Http.body(last)) - 2;
        }
        // The servlet takes no lock, so two requests that do meet in a session may count as one.
        if (counted < 0.9 * result.requests || counted > result.requests + work.connections()) {
            throw new IOException(origin + path + " counted " + counted + " of " + result.requests + " requests");
        }
        return result;
    }

    private static Wrk load(String url, List<String> lines, Workload work, int seconds)
            throws IOException, InterruptedException {
        Path script = Files.createTempFile("wrk", ".lua");
        Path list = Files.write(Files.createTempFile("wrk", ".txt"), lines);
        try (InputStream in = Wrk.class.getResourceAsStream("wrk.lua")) {
            Files.write(script, in.readAllBytes());
            String output = Programs.run(
                    "wrk",
                    "-t1",
                    "-c" + work.connections(),
                    "-d" + seconds,
                    "--timeout",
                    "30",
                    "-s",
                    script.toString(),
                    url,
                    "--",
                    list.toString());
            long[] figures = Stream.of(
                            output.substring(output.indexOf("RESULT ")).strip().split(" "))
                    .skip(1)
                    .mapToLong(Long::parseLong)
                    .toArray();
            long requests = figures[0];
            if (figures[4] > 0 || figures[2] < requests * work.body().length()) {
                throw new IOException("Requests failed, or their answers were short:\n" + output);
            }
            return new Wrk(requests, requests * 1e6 / (double) figures[1], (double) figures[3] / 1000);
        } finally {
            Files.delete(script);
            Files.delete(list);
        }
    }
}
