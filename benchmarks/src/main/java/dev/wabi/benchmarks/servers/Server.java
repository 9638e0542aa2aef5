package dev.wabi.benchmarks.servers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import dev.wabi.benchmarks.load.Http;
import dev.wabi.benchmarks.load.Programs;
import dev.wabi.benchmarks.load.Target;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A server with a folder of its own, on a loopback port. Its output goes to a file there. */
public abstract class Server implements Target, AutoCloseable {
    public static final Path PROJECT = Path.of(System.getProperty("wabi.project", "."));
    public static final Path WORK = PROJECT.resolve("benchmarks/target/work");
    public static final Path SPRING = PROJECT.resolve("benchmarks/target/spring");
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin/java").toString();

    final Path folder;
    final int port;
    final int securePort;
    final List<String> javaOptions;
    private final String name;
    private @Nullable Process process;

    Server(String name, List<String> javaOptions) throws IOException {
        this.name = name;
        this.folder = Files.createTempDirectory(Files.createDirectories(WORK), name);
        this.port = freePort();
        this.securePort = freePort();
        // Old apps write where they like.
        this.javaOptions = Stream.concat(javaOptions.stream(), Stream.of("-Duser.home=" + folder))
                .toList();
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** The unpacked peer whose folder's name starts so. */
    static Path peer(String prefix) throws IOException {
        try (Stream<Path> peers = Files.list(PROJECT.resolve("benchmarks/target/peers"))) {
            return peers.filter(peer -> peer.getFileName().toString().startsWith(prefix))
                    .findFirst()
                    .orElseThrow();
        }
    }

    abstract ProcessBuilder command();

    /** The folder from which the server takes WARs at start. */
    abstract Path apps();

    /** Before the start: adds a port with TLS and HTTP/2. */
    public abstract void enableTls() throws IOException, InterruptedException;

    /** Tells the running server to replace an app. */
    public void replace(String app, byte[] war) throws IOException {
        throw new IOException("The benchmark does not replace apps on " + name);
    }

    public String name() {
        return name;
    }

    @Override
    public String url(boolean secure) {
        return secure ? "https://127.0.0.1:" + securePort : "http://127.0.0.1:" + port;
    }

    @Override
    public Duration cpuTime() {
        return running().info().totalCpuDuration().orElseThrow();
    }

    public void add(String app, byte[] war) throws IOException {
        Files.write(Files.createDirectories(apps()).resolve(app + ".war"), war);
    }

    /** Starts it, and returns the milliseconds until each path has answered with the body. */
    public double start(List<String> paths, String body) throws IOException, InterruptedException {
        ProcessBuilder command = command()
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        folder.resolve("output.txt").toFile()));
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));
        command.environment().put("JAVA_OPTS", String.join(" ", javaOptions));
        long begun = System.nanoTime();
        process = command.start();
        for (String path : paths) {
            awaitAnswer(path, body);
        }
        return (System.nanoTime() - begun) / 1e6;
    }

    /** Starts Wabi, and returns the milliseconds until its ready line, which follows the last app. */
    public double startUntilReady() throws IOException, InterruptedException {
        Path output = Files.write(folder.resolve("output.txt"), new byte[0]);
        long begun = System.nanoTime();
        start(List.of(), "");
        while (!Files.readString(output, ISO_8859_1).contains("Wabi ready on")) {
            if (!running().isAlive()) {
                throw new IOException(name + " did not start; see " + output);
            }
            Thread.sleep(10);
        }
        return (System.nanoTime() - begun) / 1e6;
    }

    public void awaitAnswer(String path, String body) throws IOException, InterruptedException {
        awaitAnswer(path, body::equals);
    }

    public void awaitAnswer(String path, Predicate<String> rightBody) throws IOException, InterruptedException {
        Instant deadline = Instant.now().plus(Duration.ofMinutes(10));
        while (!Http.answers(url(false) + path, rightBody)) {
            if (!running().isAlive() || Instant.now().isAfter(deadline)) {
                throw new IOException(name + " does not answer " + path + "; see " + folder.resolve("output.txt"));
            }
            Thread.sleep(5);
        }
    }

    public double residentMegabytes() throws IOException, InterruptedException {
        return Long.parseLong(Programs.run(
                                "ps",
                                "-o",
                                "rss=",
                                "-p",
                                Long.toString(running().pid()))
                        .strip())
                / 1024.0;
    }

    /** So that its compiler and collector take nothing from the server whose turn it is. */
    public void pause() throws IOException, InterruptedException {
        Programs.run("sh", "-c", "kill -STOP " + running().pid());
    }

    public void resume() throws IOException, InterruptedException {
        Programs.run("sh", "-c", "kill -CONT " + running().pid());
    }

    /** Stops it in order. */
    public void stop() throws IOException, InterruptedException {
        running().destroy();
        if (!running().waitFor(5, TimeUnit.MINUTES)) {
            throw new IOException(name + " does not stop");
        }
    }

    @Override
    public void close() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }

    ProcessBuilder java(String... arguments) {
        ProcessBuilder java = new ProcessBuilder(JAVA);
        java.command().addAll(javaOptions);
        java.command().addAll(List.of(arguments));
        return java;
    }

    private Process running() {
        return requireNonNull(process);
    }
}
