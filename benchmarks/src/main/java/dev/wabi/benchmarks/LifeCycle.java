package dev.wabi.benchmarks;

import dev.wabi.benchmarks.app.Servlets;
import dev.wabi.benchmarks.app.Wars;
import dev.wabi.benchmarks.report.Table;
import dev.wabi.benchmarks.servers.Server;
import dev.wabi.benchmarks.servers.TomcatServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/** The second start, idle memory, and replacing an app. */
final class LifeCycle {
    private static final List<String> HELLO = List.of("/bench/hello");
    private static final int UNTIMED_SWAPS = 3;

    final Table table = new Table("Start, memory and swap, against the release", "Wabi", false);
    private final Plan plan;

    LifeCycle(Plan plan) {
        this.plan = plan;
    }

    void measure() throws IOException, InterruptedException {
        if (plan.workloads().contains("start")) {
            starts();
        }
        if (plan.workloads().contains("swap")) {
            swaps();
        }
    }

    private void starts() throws IOException, InterruptedException {
        List<Server> servers = new ArrayList<>();
        for (String name : plan.servers()) {
            servers.add(plan.server(name, "2.4"));
        }
        if (plan.release() != null) {
            servers.add(plan.earlierWabi());
        }
        for (Server server : servers) {
            server.add("bench", Wars.full(false));
            table.row("First start to first answer, ms", Double.NaN, "Release")
                    .add(server.name(), server.start(HELLO, Servlets.HELLO));
            TimeUnit.SECONDS.sleep(1);
            server.stop();
        }
        for (int round = 0; round < plan.rounds() * 2; round++) {
            for (Server server : servers) {
                table.row("Second start to first answer, ms", 1, "Release")
                        .add(server.name(), server.start(HELLO, Servlets.HELLO));
                TimeUnit.SECONDS.sleep(plan.seconds());
                table.row("Resident memory when idle, MB", 1, "Release").add(server.name(), server.residentMegabytes());
                server.stop();
            }
        }
    }

    private void swaps() throws IOException, InterruptedException {
        try (Turns turns = new Turns()) {
            List<Server> servers = new ArrayList<>();
            for (String name : plan.wabiAndTomcat()) {
                servers.add(name.equals("wabi") ? plan.wabi() : new TomcatServer(plan.peerOptions(), true));
            }
            if (plan.release() != null) {
                servers.add(plan.earlierWabi());
            }
            for (Server joining : servers) {
                joining.add("bench", Wars.small(0, "first"));
                turns.join(joining, server -> {
                    for (int i = 0; i < UNTIMED_SWAPS; i++) {
                        swap(server);
                    }
                });
            }
            for (int round = 0; round < plan.rounds() * 3; round++) {
                turns.round(
                        round,
                        server -> table.row("Swap of a small app, ms", 1, "Release")
                                .add(server.name(), swap(server)));
            }
        }
    }

    /** The milliseconds from handing over the WAR to the new version's first answer. */
    private static double swap(Server server) throws IOException, InterruptedException {
        String version = UUID.randomUUID().toString();
        byte[] war = Wars.small(0, version);
        long begun = System.nanoTime();
        server.replace("small", war);
        server.awaitAnswer("/small/version.txt", version);
        return (System.nanoTime() - begun) / 1e6;
    }
}
