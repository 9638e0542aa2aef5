package dev.wabi.benchmarks;

import dev.wabi.benchmarks.app.Wars;
import dev.wabi.benchmarks.load.Load;
import dev.wabi.benchmarks.load.Workload;
import dev.wabi.benchmarks.report.Table;
import dev.wabi.benchmarks.servers.Server;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Requests per second, CPU time and latency of each workload on each server. */
final class Throughput {
    final Table rates = new Table("Requests per second", "Wabi", true);
    final Table cpu = new Table("The server's CPU time for a request, in microseconds", "Wabi", false);
    final Table latencies = new Table("p99 latency in milliseconds", "Wabi", false);
    final Table levels = new Table("Requests per second on Wabi's API levels", "4.0", true);
    private final Plan plan;

    /** A server of a comparison, and what is done with each of its results. */
    private record Contestant(Server server, BiConsumer<Workload, Load> results) {}

    Throughput(Plan plan) {
        this.plan = plan;
    }

    void measure() throws IOException, InterruptedException {
        List<Workload> classic = Stream.concat(Workload.SMALL_ANSWERS.stream(), Workload.OTHER_TRAFFIC.stream())
                .toList();
        compareServers(classic, Wars.full(false), "2.4");
        compareServers(Workload.SERVLET_4, Wars.servlet4(Server.SPRING), "4.0");
        if (plan.workloads().contains("levels") && plan.servers().contains("wabi")) {
            compareLevels();
        }
    }

    private void compareServers(List<Workload> all, byte[] war, String level) throws IOException, InterruptedException {
        List<Workload> chosen = all.stream()
                .filter(work -> plan.workloads().contains(work.id()))
                .toList();
        List<Contestant> contestants = new ArrayList<>();
        for (String name : chosen.isEmpty() ? List.<String>of() : plan.servers()) {
            Server server = plan.server(name, level);
            server.add("bench", war);
            server.enableTls();
            contestants.add(new Contestant(server, (work, load) -> {
                rates.row(work.title(), work.target())
                        .add(server.name(), load.client().perSecond());
                cpu.row(work.title(), work.target() == 2 ? 0.5 : Double.NaN).add(server.name(), load.cpuMicros());
                latencies.row(work.title(), 1).add(server.name(), load.client().p99Millis());
            }));
        }
        run(contestants, chosen);
    }

    private void compareLevels() throws IOException, InterruptedException {
        List<Contestant> contestants = new ArrayList<>();
        for (String level : List.of("2.4", "4.0")) {
            Server server = plan.server("wabi", level);
            server.add("bench", Wars.full(false));
            contestants.add(new Contestant(
                    server,
                    (work, load) -> levels.row(work.title(), 0.95)
                            .add(level, load.client().perSecond())));
        }
        run(contestants, Workload.SMALL_ANSWERS);
    }

    private void run(List<Contestant> contestants, List<Workload> workloads) throws IOException, InterruptedException {
        try (Turns turns = new Turns()) {
            for (Contestant contestant : contestants) {
                turns.join(contestant.server(), server -> warmUp(server, workloads));
            }
            List<Server> servers = contestants.stream().map(Contestant::server).toList();
            for (int round = 0; round < plan.rounds(); round++) {
                for (Workload work : workloads) {
                    turns.round(
                            round,
                            server -> contestants
                                    .get(servers.indexOf(server))
                                    .results()
                                    .accept(work, Load.run(server, "/bench", work, plan.seconds())));
                }
            }
        }
    }

    /** Second by second through the workloads, so that the compiler sees them all before it settles. */
    private void warmUp(Server server, List<Workload> workloads) throws IOException, InterruptedException {
        for (int second = 0; second < plan.warmUpSeconds(workloads.size()); second++) {
            Load.run(server, "/bench", workloads.get(second % workloads.size()), 1);
        }
    }
}
