package dev.wabi.benchmarks.load;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The client for HTTP/1.1. */
final class Wrk {
    /** @param cookie empty for none */
    record Request(String path, String cookie) {}

    private Wrk() {}

    /** Sends the requests in turn. */
    static Measurement run(String origin, List<Request> requests, Workload work, int seconds)
            throws IOException, InterruptedException {
        Path script = Files.createTempFile("wrk", ".lua");
        Path list = Files.write(
                Files.createTempFile("wrk", ".txt"),
                requests.stream()
                        .map(request -> request.path() + " " + request.cookie())
                        .toList());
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
                    origin + requests.get(0).path(),
                    "--",
                    list.toString(),
                    Integer.toString(work.uploadBytes()),
                    work.transport().keepsConnections() ? "keep" : "close");
            long[] figures = Stream.of(
                            output.substring(output.indexOf("RESULT ")).strip().split(" "))
                    .skip(1)
                    .mapToLong(Long::parseLong)
                    .toArray();
            long answered = figures[0];
            if (figures[4] > 0 || figures[2] < answered * work.body().length()) {
                throw new IOException("Requests failed, or their answers were short:\n" + output);
            }
            return new Measurement(answered, answered * 1e6 / (double) figures[1], (double) figures[3] / 1000);
        } finally {
            Files.delete(script);
            Files.delete(list);
        }
    }
}
