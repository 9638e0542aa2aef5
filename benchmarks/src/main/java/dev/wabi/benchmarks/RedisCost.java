package dev.wabi.benchmarks;

import dev.wabi.benchmarks.app.Wars;
import dev.wabi.benchmarks.load.Load;
import dev.wabi.benchmarks.load.Programs;
import dev.wabi.benchmarks.load.Workload;
import dev.wabi.benchmarks.report.Table;
import dev.wabi.benchmarks.servers.Server;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

/** The session counter in memory and in Redis, and in Redis on the earlier release if there is one. */
final class RedisCost {
    final Table rates = new Table("Sessions in Redis, against the release: requests per second", "Redis", true);
    private final Plan plan;

    RedisCost(Plan plan) {
        this.plan = plan;
    }

    void measure() throws IOException, InterruptedException {
        if (!plan.workloads().contains("redis") || !plan.servers().contains("wabi")) {
            return;
        }
        String port = Integer.toString(Server.freePort());
        Process redis = new ProcessBuilder("redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (Turns turns = new Turns()) {
            Map<Server, String> columns = new LinkedHashMap<>();
            columns.put(plan.wabi(), "Memory");
            columns.put(plan.wabi("--sessions", "redis://127.0.0.1:" + port + "/1"), "Redis");
            if (plan.release() != null) {
                columns.put(plan.earlierWabi("--sessions", "redis://127.0.0.1:" + port + "/2"), "Release");
            }
            for (Server server : columns.keySet()) {
                server.add("bench", Wars.full(true));
                turns.join(server, joined -> {
                    joined.awaitAnswer("/bench/counter", "1");
                    Load.run(joined, "/bench", Workload.SESSION, plan.warmUpSeconds(1));
                });
            }
            if (!Programs.run("redis-cli", "-h", "127.0.0.1", "-p", port, "info", "keyspace")
                    .contains("db1:")) {
                throw new IOException("No session reached Redis");
            }
            for (int round = 0; round < plan.rounds(); round++) {
                turns.round(round, server -> count(server, String.valueOf(columns.get(server))));
            }
        } finally {
            redis.destroy();
        }
    }

    private void count(Server server, String column) throws IOException, InterruptedException {
        rates.row("64 connections", 3, "Release").add(column, rate(server, Workload.SESSION));
        rates.row("One connection alone", Double.NaN, "Release")
                .add(column, rate(server, Workload.SESSION.withConnections(1)));
    }

    private double rate(Server server, Workload work) throws IOException, InterruptedException {
        return Load.run(server, "/bench", work, plan.seconds()).client().perSecond();
    }
}
