package dev.wabi.benchmarks;

import dev.wabi.benchmarks.load.Programs;
import dev.wabi.benchmarks.report.Chart;
import dev.wabi.benchmarks.report.Table;
import dev.wabi.benchmarks.servers.KeyStoreFile;
import dev.wabi.benchmarks.servers.Server;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs the plan, and writes its tables and chart. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Plan plan;
        try {
            plan = Plan.parse(arguments);
        } catch (IllegalArgumentException e) {
            boolean asked = List.of(arguments).contains("--help");
            System.err.print((asked ? "" : e.getMessage() + "\n") + Plan.HELP);
            System.exit(asked ? 0 : 2);
            return;
        }
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly)));
        Programs.run("rm", "-rf", Server.WORK.toString());
        KeyStoreFile.create();

        Throughput throughput = new Throughput(plan);
        LifeCycle lifeCycle = new LifeCycle(plan);
        RealStarts realStarts = new RealStarts(plan);
        Scale scale = new Scale(plan);
        RedisCost redis = new RedisCost(plan);
        try {
            throughput.measure();
            lifeCycle.measure();
            realStarts.measure();
            redis.measure();
            scale.measure();
        } finally {
            // What was measured before a failure is kept.
            String report = Stream.of(
                            throughput.rates,
                            throughput.cpu,
                            throughput.latencies,
                            throughput.levels,
                            lifeCycle.table,
                            realStarts.table,
                            scale.rates,
                            scale.costs,
                            scale.growth,
                            redis.rates)
                    .map(Table::markdown)
                    .collect(Collectors.joining("", method(plan), ""));
            Files.writeString(Files.createDirectories(plan.out()).resolve("results.md"), report);
            Files.writeString(plan.out().resolve("performance.svg"), Chart.svg(throughput.rates));
            System.out.println("\n" + report + "\nWritten to " + plan.out());
        }
    }

    private static String method(Plan plan) throws IOException {
        Path cpuInfo = Path.of("/proc/cpuinfo");
        String processor = !Files.exists(cpuInfo)
                ? System.getProperty("os.arch")
                : Files.readAllLines(cpuInfo).stream()
                        .filter(line -> line.startsWith("model name"))
                        .map(line -> line.replaceFirst(".*?: ", ""))
                        .findFirst()
                        .orElse(System.getProperty("os.arch"));
        return "%d cores of %s, shared with the client; %s; Java %s with `%s`. %d s of warm-up for each workload, then %d rounds of %d s in turns. Each cell is a median, with the range of its rounds.%n"
                .formatted(
                        Runtime.getRuntime().availableProcessors(),
                        processor,
                        System.getProperty("os.name"),
                        System.getProperty("java.version"),
                        String.join(" ", plan.javaOptions()),
                        plan.warmUp(),
                        plan.rounds(),
                        plan.seconds());
    }
}
