package dev.wabi.benchmarks.load;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The client for HTTP/2. A workload's connections become streams, eight to a connection. */
final class H2load {
    private static final int STREAMS = 8;
    private static final Pattern WITHOUT_FAULTS = Pattern.compile(
            "(?s)Application protocol: h2\n.*, ([\\d.]+) req/s.* (\\d+) succeeded, 0 failed, 0 errored, 0 timeout"
                    + ".* 0 3xx, 0 4xx, 0 5xx.*\\((\\d+)\\) data");

    private H2load() {}

    static Measurement run(String url, Workload work, int seconds) throws IOException, InterruptedException {
        Path log = Files.createTempFile("h2load", ".tsv");
        try {
            String output = Programs.run(
                    "h2load",
                    "-c" + work.connections() / STREAMS,
                    "-m" + STREAMS,
                    "-D" + seconds,
                    "--log-file=" + log,
                    url);
            Matcher report = WITHOUT_FAULTS.matcher(output);
            long answered = report.find() ? Long.parseLong(report.group(2)) : 0;
            if (answered == 0
                    || Long.parseLong(report.group(3)) < answered * work.body().length()) {
                throw new IOException("Requests failed, or their answers were short:\n" + output);
            }
            return new Measurement(answered, Double.parseDouble(report.group(1)), p99Millis(log));
        } finally {
            Files.delete(log);
        }
    }

    /** Each line has a request's start, its status and its microseconds. */
    private static double p99Millis(Path log) throws IOException {
        try (Stream<String> lines = Files.lines(log)) {
            long[] micros = lines.mapToLong(line -> Long.parseLong(line.split("\t", -1)[2]))
                    .sorted()
                    .toArray();
            return (double) micros[(int) (micros.length * 0.99)] / 1000;
        }
    }
}
