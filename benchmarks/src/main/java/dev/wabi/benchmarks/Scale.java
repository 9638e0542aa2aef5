package dev.wabi.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.wabi.benchmarks.app.Servlets;
import dev.wabi.benchmarks.app.Wars;
import dev.wabi.benchmarks.load.Load;
import dev.wabi.benchmarks.load.Workload;
import dev.wabi.benchmarks.report.Row;
import dev.wabi.benchmarks.report.Table;
import dev.wabi.benchmarks.servers.Server;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Wabi with many apps, and with many mappings in one app, beside Wabi with one. */
final class Scale {
    final Table rates = new Table("Requests per second, spread over many apps or mappings", "Many", true);
    final Table costs = new Table("Second start and idle memory by number", "", false);
    final Table growth = new Table("Cost of each further app; linear growth is a ratio of 1 or less", "To many", false);
    private final Plan plan;

    Scale(Plan plan) {
        this.plan = plan;
    }

    void measure() throws IOException, InterruptedException {
        if (plan.workloads().contains("scale") && plan.servers().contains("wabi")) {
            rates();
            for (Kind kind : Kind.values()) {
                costs(kind);
            }
        }
    }

    private void rates() throws IOException, InterruptedException {
        Map<Server, List<String>> paths = new LinkedHashMap<>();
        // The same path over and over, so that wrk does the same work as for many.
        paths.put(Kind.APPS.prepare(plan, 1), Collections.nCopies(plan.scale(), "/bench/hello"));
        for (Kind kind : Kind.values()) {
            paths.put(kind.prepare(plan, plan.scale()), kind.paths(plan.scale()));
        }
        List<Server> servers = List.copyOf(paths.keySet());
        try (Turns turns = new Turns()) {
            for (Map.Entry<Server, List<String>> joining : paths.entrySet()) {
                turns.join(joining.getKey(), server -> {
                    for (String path : joining.getValue()) {
                        server.awaitAnswer(path, Servlets.HELLO);
                    }
                    Load.run(server, joining.getValue(), Workload.HELLO, plan.warmUpSeconds(1));
                });
            }
            for (int round = 0; round < plan.rounds(); round++) {
                turns.round(round, server -> {
                    double rate = Load.run(server, requireNonNull(paths.get(server)), Workload.HELLO, plan.seconds())
                            .client()
                            .perSecond();
                    int index = servers.indexOf(server);
                    for (Kind kind : index == 0 ? List.of(Kind.values()) : List.of(Kind.values()[index - 1])) {
                        rates.row(plan.scale() + " " + kind.plural, kind == Kind.APPS ? Double.NaN : 0.9)
                                .add(index == 0 ? "One" : "Many", rate);
                    }
                });
            }
        }
    }

    private void costs(Kind kind) throws IOException, InterruptedException {
        int some = Math.max(2, plan.scale() / 10);
        int many = Math.max(3, plan.scale());
        Row time = costs.row("Start with " + kind.plural + ", ms", Double.NaN);
        Row memory = costs.row("Memory with " + kind.plural + ", MB", Double.NaN);
        for (int count : List.of(1, some, many)) {
            try (Server server = kind.prepare(plan, count)) {
                // The first start, which unpacks the apps, is not counted.
                for (int round = 0; round <= Math.min(3, plan.rounds()); round++) {
                    double millis = server.startUntilReady();
                    server.awaitAnswer(kind.paths(count).get(count - 1), Servlets.HELLO);
                    if (round > 0) {
                        TimeUnit.SECONDS.sleep(1);
                        time.add(Integer.toString(count), millis);
                        memory.add(Integer.toString(count), server.residentMegabytes());
                    }
                    server.stop();
                }
            }
        }
        // A mapping costs less than the noise, so a ratio of two such costs would mean nothing.
        if (kind == Kind.APPS) {
            slopes(time, growth.row("Start, ms", 1), some, many, 1);
            slopes(memory, growth.row("Memory, KB", 1), some, many, 1024);
        }
    }

    private static void slopes(Row totals, Row slopes, int some, int many, int unit) {
        double middle = totals.median(Integer.toString(some));
        slopes.add("To a tenth", (middle - totals.median("1")) * unit / (some - 1));
        slopes.add("To many", (totals.median(Integer.toString(many)) - middle) * unit / (many - some));
    }

    private enum Kind {
        APPS("apps"),
        MAPPINGS("mappings");

        final String plural;

        Kind(String plural) {
            this.plural = plural;
        }

        Server prepare(Plan plan, int count) throws IOException {
            Server server = plan.wabi();
            byte[] war = Wars.small(this == MAPPINGS ? count : 0, "");
            for (int i = 0; i < (this == APPS ? count : 1); i++) {
                server.add(app(i), war);
            }
            return server;
        }

        List<String> paths(int count) {
            return IntStream.range(0, count)
                    .mapToObj(i -> this == APPS ? "/" + app(i) + "/hello" : "/bench/m" + i)
                    .toList();
        }

        private static String app(int index) {
            return index == 0 ? "bench" : "app" + index;
        }
    }
}
