package dev.wabi.benchmarks;

import dev.wabi.benchmarks.load.Workload;
import dev.wabi.benchmarks.load.Wrk;
import dev.wabi.benchmarks.report.Table;
import dev.wabi.benchmarks.servers.Server;
import java.io.IOException;
import java.util.List;

/** Requests per second and latency of each workload on each server. */
final class Throughput {
    final Table rates = new Table("Requests per second", "Wabi", true);
    final Table latencies = new Table("p99 latency in milliseconds", "Wabi", false);
    private final Plan plan;

    Throughput(Plan plan) {
        this.plan = plan;
    }

    void measure() throws IOException, InterruptedException {
        List<Workload> workloads = Workload.ALL.stream()
                .filter(work -> plan.workloads().contains(work.id()))
                .toList();
        if (workloads.isEmpty()) {
            return;
        }
        try (Turns turns = new Turns()) {
            for (String name : plan.servers()) {
                turns.join(plan.prepare(name), server -> warmUp(server, workloads));
            }
            for (int round = 0; round < plan.rounds(); round++) {
                for (Workload work : workloads) {
                    turns.round(round, server -> {
                        Wrk result = Wrk.run(server.url(), "/bench", work, plan.seconds());
                        rates.row(work.title(), work.target()).add(server.name(), result.perSecond());
                        latencies.row(work.title(), 1).add(server.name(), result.p99Millis());
                    });
                }
            }
        }
    }

    /** Second by second through the workloads, so that the compiler sees them all before it settles. */
    private void warmUp(Server server, List<Workload> workloads) throws IOException, InterruptedException {
        for (int second = 0; second < Math.max(plan.warmUp(), workloads.size()); second++) {
            Wrk.run(server.url(), "/bench", workloads.get(second % workloads.size()), 1);
        }
    }
}
