package dev.wabi.itests.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.console.exec.ExecClient;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Assertions;

/** A running server. Closing it kills the process. */
public final class Wabi implements AutoCloseable {
    private static final Map<String, Wabi> SHARED = new HashMap<>();

    private final Launch launch;
    private volatile Child process;
    private volatile URI url;

    Wabi(Launch launch) {
        this.launch = launch;
        start();
    }

    public static Launch launch() {
        return new Launch();
    }

    /** The server with default settings that all test classes share. Deploy at paths of your own, and do not stop it. */
    public static synchronized Wabi shared(String... options) {
        return SHARED.computeIfAbsent(
                String.join(" ", options), absent -> launch().options(options).start());
    }

    /** The shared server on Servlet 4.0. */
    public static Wabi sharedServlet4() {
        return shared("--servlet-api", "4.0");
    }

    /** Starts again on the same base after {@link #stop} or {@link #kill}. The port is new unless an option fixes it. */
    public void start() {
        process = launch.spawn();
        try {
            url = URI.create(process.awaitMatch("Wabi ready on (http://\\S+)\n").group(1));
        } catch (RuntimeException e) {
            process.close();
            throw e;
        }
    }

    /** Sends SIGTERM and returns the exit status. */
    public int stop() {
        process.terminate();
        return process.awaitExit().status();
    }

    /** As {@code kill -9}. */
    public void kill() {
        process.close();
    }

    public void restart() {
        stop();
        start();
    }

    /** The process of the present run, for its standard input, its id and signals without a wait. */
    public Child process() {
        return process;
    }

    public Path base() {
        return launch.base();
    }

    public int port() {
        return url.getPort();
    }

    public String url(String target) {
        return url + target;
    }

    /** Standard output and the log of the present run. */
    public String output() {
        return process.output();
    }

    public void awaitOutput(String text) {
        process.awaitMatch(Pattern.quote(text));
    }

    /** Runs a console command that must succeed, and returns what it printed. */
    public String console(String command) {
        Outcome outcome = exec(command);
        assertThat(outcome.status())
                .as("the status of %s, which printed:%n%s", command, outcome.output())
                .isZero();
        return outcome.output();
    }

    /** Runs a console command as {@code bin/wabi exec} does, without the cost of a JVM. */
    public Outcome exec(String command) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, true, UTF_8);
        int status = Assertions.assertTimeoutPreemptively(
                Project.PATIENCE, () -> ExecClient.run(base(), command, out, out), command);
        return new Outcome(status, bytes.toString(UTF_8));
    }

    /** Deploys, or swaps, with {@code web:deploy}. The app serves when this returns. */
    public String deploy(String contextPath, Archive app) {
        return deploy(contextPath, app.toFile());
    }

    public String deploy(String contextPath, Path fileOrFolder) {
        return console("web:deploy '" + fileOrFolder + "' '" + contextPath + "'");
    }

    /** For a deploy that may fail. */
    public Outcome tryDeploy(String contextPath, Archive app) {
        return exec("web:deploy '" + app.toFile() + "' '" + contextPath + "'");
    }

    /** Installs a bundle without starting it, and returns its id. */
    public long install(String location) {
        return Long.parseLong(console("install '" + location + "'").replaceAll("(?s).*Bundle ID: (\\d+).*", "$1"));
    }

    public long install(Archive bundle) {
        return install(bundle.toFile().toUri().toString());
    }

    public long installAndStart(Archive bundle) {
        long id = install(bundle);
        console("start " + id);
        return id;
    }

    /** @param symbolicName such as {@code dev.wabi.http.connector} */
    public long bundleId(String symbolicName) {
        String bundles = console("lb -s");
        Matcher row = Pattern.compile("(?m)^\\s*(\\d+)\\|.*\\|" + Pattern.quote(symbolicName) + " ")
                .matcher(bundles);
        assertThat(row.find()).as("%s among%n%s", symbolicName, bundles).isTrue();
        return Long.parseLong(row.group(1));
    }

    /** Writes a file under the base, whole at once. */
    public Path write(String path, String text) {
        return Project.write(base().resolve(path), text.getBytes(UTF_8));
    }

    /** Puts an archive into deploy/, and does not wait. */
    public Path drop(String fileName, Archive archive) {
        return archive.writeTo(base().resolve("deploy").resolve(fileName));
    }

    /** A new browser, which follows this server across restarts. */
    public Visitor visitor() {
        return new Visitor(() -> url(""));
    }

    /** A request without cookies. */
    public Reply get(String target, String... headers) {
        return visitor().get(target, headers);
    }

    /** Asks until the answer has this status. */
    public Reply awaitStatus(String target, int status) {
        AtomicReference<Reply> last = new AtomicReference<>();
        Project.eventually(() -> {
            last.set(get(target));
            assertThat(last.get().status())
                    .as("the status of %s; the output is:%n%s", target, output())
                    .isEqualTo(status);
        });
        return last.get();
    }

    public RawClient connect() {
        return new RawClient(port());
    }

    @Override
    public void close() {
        kill();
    }
}
