package dev.wabi.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.wabi.benchmarks.load.Workload;
import dev.wabi.benchmarks.servers.JettyServer;
import dev.wabi.benchmarks.servers.Server;
import dev.wabi.benchmarks.servers.TomcatServer;
import dev.wabi.benchmarks.servers.UndertowServer;
import dev.wabi.benchmarks.servers.WabiServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What to measure, and for how long. */
record Plan(
        List<String> workloads,
        List<String> servers,
        int rounds,
        int seconds,
        int warmUp,
        int scale,
        List<String> javaOptions,
        List<String> wabiOptions,
        @Nullable Path release,
        Path out) {
    private static final List<String> SERVERS = List.of("wabi", "tomcat", "jetty", "undertow");
    private static final List<String> WORKLOADS = Stream.concat(
                    Stream.of(Workload.SMALL_ANSWERS, Workload.OTHER_TRAFFIC, Workload.SERVLET_4)
                            .flatMap(List::stream)
                            .map(Workload::id),
                    Stream.of("levels", "start", "apps", "swap", "scale", "redis"))
            .toList();

    /** Those of bin/wabi, which the peers get too. */
    private static final List<String> COMPILER_THRESHOLDS = List.of(
            "-XX:Tier3InvocationThreshold=600",
            "-XX:Tier3MinInvocationThreshold=300",
            "-XX:Tier3CompileThreshold=6000",
            "-XX:Tier4InvocationThreshold=60000",
            "-XX:Tier4MinInvocationThreshold=7200",
            "-XX:Tier4CompileThreshold=180000",
            "-XX:Tier4BackEdgeThreshold=480000");

    static final String HELP = "Usage: benchmarks/run [--no-build] [options]\n"
            + "  --workloads LIST    of " + String.join(",", WORKLOADS) + " (all)\n"
            + "  --servers LIST      of " + String.join(",", SERVERS) + " (all)\n"
            + """
              --rounds N          samples of each figure (5)
              --seconds N         length of a round (2)
              --warm-up N         seconds of each workload before a server's first round; five times that at least in all (6)
              --scale N           apps and mappings in the scale rows (1000)
              --java-opts WORDS   for every server's JVM (-Xmx512m)
              --wabi-opts WORDS   for bin/wabi (none)
              --release DIR       an earlier Wabi's installation, to compare the start, idle memory, swap and Redis with (none)
              --out DIR           for results.md and performance.svg (benchmarks/target/results)
            """;

    static Plan parse(String[] arguments) {
        Map<String, String> given = new HashMap<>();
        for (int i = 0; i < arguments.length; i += 2) {
            if (!HELP.contains("  " + arguments[i] + " ") || i + 1 == arguments.length) {
                throw new IllegalArgumentException("Unknown option, or no value: " + arguments[i]);
            }
            given.put(arguments[i], arguments[i + 1]);
        }
        return new Plan(
                choice(given.get("--workloads"), WORKLOADS),
                choice(given.get("--servers"), SERVERS),
                positive(given.getOrDefault("--rounds", "5")),
                positive(given.getOrDefault("--seconds", "2")),
                positive(given.getOrDefault("--warm-up", "6")),
                positive(given.getOrDefault("--scale", "1000")),
                words(given.getOrDefault("--java-opts", "-Xmx512m")),
                words(given.getOrDefault("--wabi-opts", "")),
                given.containsKey("--release") ? Path.of(given.get("--release")).toAbsolutePath() : null,
                Path.of(given.getOrDefault(
                        "--out",
                        Server.PROJECT.resolve("benchmarks/target/results").toString())));
    }

    /** @param level the Servlet API, if the server is Wabi */
    Server server(String name, String level) throws IOException, InterruptedException {
        return switch (name) {
            case "wabi" -> wabi("--servlet-api", level);
            case "tomcat" -> new TomcatServer(peerOptions(), false);
            case "jetty" -> new JettyServer(peerOptions());
            default -> new UndertowServer(peerOptions());
        };
    }

    Server wabi(String... options) throws IOException {
        return wabi("Wabi", Server.PROJECT.resolve("distribution/target/wabi"), options);
    }

    Server earlierWabi(String... options) throws IOException {
        return wabi("Release", requireNonNull(release), options);
    }

    private Server wabi(String name, Path installation, String[] options) throws IOException {
        return new WabiServer(
                name,
                installation,
                javaOptions,
                Stream.concat(wabiOptions.stream(), Stream.of(options)).toList());
    }

    /** The compiler needs its time however few the workloads are. */
    int warmUpSeconds(int workloadCount) {
        return warmUp * Math.max(workloadCount, 5);
    }

    List<String> peerOptions() {
        return Stream.concat(COMPILER_THRESHOLDS.stream(), javaOptions.stream()).toList();
    }

    /** For the rows that have no other peer. */
    List<String> wabiAndTomcat() {
        return servers.stream().filter(List.of("wabi", "tomcat")::contains).toList();
    }

    private static List<String> choice(@Nullable String list, List<String> known) {
        List<String> chosen = list == null ? known : List.of(list.split(",", -1));
        if (!known.containsAll(chosen)) {
            throw new IllegalArgumentException(list + " is not among " + known);
        }
        return known.stream().filter(chosen::contains).toList();
    }

    private static int positive(String text) {
        if (!text.matches("[1-9][0-9]{0,5}")) {
            throw new IllegalArgumentException(text + " is not a positive number");
        }
        return Integer.parseInt(text);
    }

    private static List<String> words(String text) {
        return Stream.of(text.split("\\s+")).filter(word -> !word.isEmpty()).toList();
    }
}
