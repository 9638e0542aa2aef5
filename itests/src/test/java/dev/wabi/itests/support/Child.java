package dev.wabi.itests.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** A process whose output and errors are kept together. */
public final class Child implements AutoCloseable {
    private final Process process;
    private final ByteArrayOutputStream output = new ByteArrayOutputStream();
    private final Thread reader;

    public Child(ProcessBuilder builder) {
        process = Unchecked.get(() -> builder.redirectErrorStream(true).start());
        reader = new Thread(() -> Unchecked.run(() -> process.getInputStream().transferTo(output)));
        reader.setDaemon(true);
        reader.start();
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public String output() {
        return output.toString(UTF_8);
    }

    /** Waits for the first match of a regular expression in the output, and fails at once if the process ends. */
    public MatchResult awaitMatch(String regex) {
        Pattern pattern = Pattern.compile(regex);
        Project.eventually(() -> {
            boolean ended = !reader.isAlive();
            if (!pattern.matcher(output()).find()) {
                String message = "Not in the output: " + regex + "\n" + output();
                if (ended) {
                    throw new IllegalStateException("The process ended. " + message);
                }
                throw new AssertionError(message);
            }
        });
        return pattern.matcher(output()).results().findFirst().orElseThrow();
    }

    /** Writes a line to standard input. */
    public void type(String line) {
        Unchecked.run(() -> {
            process.getOutputStream().write((line + "\n").getBytes(UTF_8));
            process.getOutputStream().flush();
        });
    }

    public void closeInput() {
        Unchecked.run(() -> process.getOutputStream().close());
    }

    /** Sends SIGTERM, and does not wait. */
    public void terminate() {
        // Process.destroy would also close the output.
        process.toHandle().destroy();
    }

    public Outcome awaitExit() {
        boolean ended = Unchecked.get(() -> process.waitFor(Project.PATIENCE.toSeconds(), TimeUnit.SECONDS));
        assertThat(ended).as("the process ended; its output is:%n%s", output()).isTrue();
        Unchecked.run(() -> reader.join(10_000));
        return new Outcome(process.exitValue(), output());
    }

    /** Sends SIGKILL, and waits. */
    @Override
    public void close() {
        process.toHandle().destroyForcibly();
        awaitExit();
    }
}
