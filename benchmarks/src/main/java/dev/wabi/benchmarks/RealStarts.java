package dev.wabi.benchmarks;

import dev.wabi.benchmarks.app.Wars;
import dev.wabi.benchmarks.report.Table;
import dev.wabi.benchmarks.servers.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The start with apps as people have them, on a base that has run them before. */
final class RealStarts {
    final Table table = new Table("Start with real apps until each has answered, in milliseconds", "Wabi", false);
    private final Plan plan;

    /** @param text is in the answer to the path */
    private record App(String name, Path war, String path, String text) {}

    RealStarts(Plan plan) {
        this.plan = plan;
    }

    void measure() throws IOException, InterruptedException {
        if (plan.workloads().contains("apps")) {
            Path boot = Files.write(Server.WORK.resolve("boot.war"), Wars.springBoot(Server.SPRING));
            starts(
                    "Axis2, CAS and Shiro",
                    "2.4",
                    List.of(
                            published("axis2", "/services/Version?wsdl", "getVersion"),
                            published("cas", "/login", "password"),
                            published("shiro", "/", "Hi Guest!")));
            starts("Spring Boot", "4.0", List.of(new App("boot", boot, "/orders/7", Wars.ORDER)));
        }
    }

    private void starts(String title, String level, List<App> apps) throws IOException, InterruptedException {
        List<Server> servers = new ArrayList<>();
        for (String name : plan.wabiAndTomcat()) {
            Server server = plan.server(name, level);
            for (App app : apps) {
                server.add(app.name(), Files.readAllBytes(app.war()));
            }
            startAndStop(server, apps);
            servers.add(server);
        }
        for (int round = 0; round < plan.rounds(); round++) {
            for (Server server : servers) {
                table.row(title, 0.5).add(server.name(), startAndStop(server, apps));
            }
        }
    }

    private static double startAndStop(Server server, List<App> apps) throws IOException, InterruptedException {
        long begun = System.nanoTime();
        server.start(List.of(), "");
        for (App app : apps) {
            server.awaitAnswer("/" + app.name() + app.path(), body -> body.contains(app.text()));
        }
        double millis = (System.nanoTime() - begun) / 1e6;
        TimeUnit.SECONDS.sleep(1);
        server.stop();
        return millis;
    }

    private static App published(String name, String path, String text) {
        return new App(name, Server.PROJECT.resolve("benchmarks/target/wars/" + name + ".war"), path, text);
    }
}
