package dev.wabi.benchmarks;

import dev.wabi.benchmarks.app.Servlets;
import dev.wabi.benchmarks.app.Wars;
import dev.wabi.benchmarks.load.Load;
import dev.wabi.benchmarks.load.Programs;
import dev.wabi.benchmarks.load.Workload;
import dev.wabi.benchmarks.report.Table;
import dev.wabi.benchmarks.servers.Server;
import java.io.IOException;
import java.util.List;

/** The session counter in one Wabi, in an app that is distributable and in one that is not. */
final class RedisCost {
    final Table rates = new Table("Sessions in Redis: requests per second at 64 connections", "Redis", true);
    final Table times = new Table("Sessions in Redis: one connection alone", "Redis", false);
    private final Plan plan;

    RedisCost(Plan plan) {
        this.plan = plan;
    }

    void measure() throws IOException, InterruptedException {
        if (!plan.workloads().contains("redis") || !plan.servers().contains("wabi")) {
            return;
        }
        int port = Server.freePort();
        Process redis = new ProcessBuilder(
                        "redis-server", "--bind", "127.0.0.1", "--port", Integer.toString(port), "--save", "")
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (Server server = plan.wabi("--sessions", "redis://127.0.0.1:" + port)) {
            List<String> stores = List.of("Memory", "Redis");
            for (String store : stores) {
                server.add(store, Wars.full(store.equals("Redis")));
            }
            server.start(List.of("/Memory/hello", "/Redis/hello"), Servlets.HELLO);
            server.awaitAnswer("/Redis/counter", "1");
            for (String store : stores) {
                Load.run(server, "/" + store, Workload.SESSION, (plan.warmUp() + 1) / 2);
            }
            if (Programs.run("redis-cli", "-h", "127.0.0.1", "-p", Integer.toString(port), "dbsize")
                    .strip()
                    .equals("0")) {
                throw new IOException("No session reached Redis");
            }
            for (int round = 0; round < plan.rounds(); round++) {
                for (String store : stores) {
                    rates.row(Workload.SESSION.title(), 0.51)
                            .add(
                                    store,
                                    Load.run(server, "/" + store, Workload.SESSION, plan.seconds())
                                            .client()
                                            .perSecond());
                    Load alone = Load.run(server, "/" + store, Workload.SESSION.withConnections(1), plan.seconds());
                    times.row("Microseconds per request", Double.NaN)
                            .add(store, 1e6 / alone.client().perSecond());
                }
            }
        } finally {
            redis.destroy();
        }
    }
}
