package dev.wabi.itests.sessions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.wabi.itests.support.Child;
import dev.wabi.itests.support.Project;
import dev.wabi.itests.support.RawClient;
import dev.wabi.itests.support.Unchecked;
import java.io.File;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A real Redis or sentinel on loopback. A test that makes one is skipped if there is no redis-server on the PATH. */
public final class RedisServer implements AutoCloseable {
    static final String PASSWORD = "open-sesame";

    /** For {@code @EnabledIf} on a class that shares a server between its tests. */
    public static final String INSTALLED = "dev.wabi.itests.sessions.RedisServer#isInstalled";

    final int port = freePort();
    private final Path folder = Project.scratch();
    private final List<String> command = new ArrayList<>();
    private Child process;

    private RedisServer(List<String> settings, String... options) {
        assumeTrue(isInstalled(), "redis-server is not installed");
        String text = "bind 127.0.0.1\nport " + port + "\nrequirepass " + PASSWORD + "\n" + String.join("\n", settings)
                + "\n";
        Path file = Project.write(folder.resolve("redis.conf"), text.getBytes(StandardCharsets.UTF_8));
        command.addAll(List.of("redis-server", file.toString()));
        command.addAll(List.of(options));
        start();
    }

    public static RedisServer with(String... settings) {
        List<String> all =
                new ArrayList<>(List.of("save \"\"", "masterauth " + PASSWORD, "repl-diskless-sync-delay 0"));
        all.addAll(List.of(settings));
        return new RedisServer(all);
    }

    static RedisServer sentinelOf(RedisServer master) {
        return new RedisServer(
                List.of(
                        "sentinel monitor main 127.0.0.1 " + master.port + " 1",
                        "sentinel auth-pass main " + PASSWORD,
                        "sentinel failover-timeout main 10000"),
                "--sentinel");
    }

    static boolean isInstalled() {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, "redis-server")));
    }

    /** Redis cannot pick a port itself. */
    static int freePort() {
        return Unchecked.get(() -> {
            try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            }
        });
    }

    public String url() {
        return "redis://:" + PASSWORD + "@127.0.0.1:" + port;
    }

    void start() {
        process = new Child(new ProcessBuilder(command).directory(folder.toFile()));
        process.awaitMatch("Ready to accept connections|\\+monitor master");
    }

    /** Runs a command, and returns the texts and numbers of its reply, one to a line. */
    String ask(String inlineCommand) {
        try (RawClient client = new RawClient(port)) {
            client.send("AUTH " + PASSWORD + "\r\n" + inlineCommand + "\r\n").readLine();
            return read(client);
        }
    }

    /** All values of all sessions, with only their printable characters. */
    public String storedText() {
        return ask("EVAL \"local text = '' for _, key in ipairs(redis.call('keys', '*:session:*')) do"
                + " text = text .. table.concat(redis.call('hvals', key)) end"
                + " return (text:gsub('[^ -~]', ''))\" 0");
    }

    /** @param name such as STOP or CONT */
    void signal(String name) {
        assertThat(new Child(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()))
                        .awaitExit()
                        .status())
                .isZero();
    }

    void stop() {
        process.terminate();
        process.awaitExit();
    }

    @Override
    public void close() {
        process.close();
    }

    private static String read(RawClient client) {
        String line = client.readLine();
        String rest = line.substring(1);
        assertThat(line).doesNotStartWith("-");
        if (line.startsWith("*")) {
            return Stream.generate(() -> read(client))
                    .limit(Math.max(Integer.parseInt(rest), 0))
                    .collect(Collectors.joining("\n"));
        }
        if (line.startsWith("$") && !rest.equals("-1")) {
            byte[] text = Unchecked.get(() -> client.input().readNBytes(Integer.parseInt(rest)));
            client.readLine();
            return new String(text, StandardCharsets.ISO_8859_1);
        }
        return rest;
    }
}
