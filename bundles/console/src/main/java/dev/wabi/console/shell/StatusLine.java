package dev.wabi.console.shell;

import dev.wabi.api.background.BackgroundLoop;
import java.io.PrintStream;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.felix.service.command.CommandSession;
import org.jspecify.annotations.Nullable;

/** A line that a long command keeps rewriting on a terminal, and that is gone when the command ends. */
public final class StatusLine implements AutoCloseable {
    /** The session's variable with the stream to its terminal, if it has one. */
    static final String TERMINAL = ".terminal";

    static final String ERASE = "\033[K";

    private static final String WRAP_OFF = "\033[?7l";
    private static final String WRAP_ON = "\033[?7h";
    private static final Duration INTERVAL = Duration.ofMillis(500);

    private final @Nullable PrintStream terminal;
    private final Supplier<String> text;
    private final long started = System.nanoTime();
    private @Nullable BackgroundLoop loop;
    private boolean shown;
    private boolean closed;

    private StatusLine(@Nullable PrintStream terminal, Supplier<String> text) {
        this.terminal = terminal;
        this.text = text;
    }

    /** Shows nothing in the first second, nor in a session that has no terminal. */
    public static StatusLine open(CommandSession session, Supplier<String> text) {
        if (!(session.get(TERMINAL) instanceof PrintStream terminal)) {
            return new StatusLine(null, text);
        }
        StatusLine line = new StatusLine(terminal, text);
        line.loop = BackgroundLoop.every("wabi-status-line", INTERVAL, line::update);
        return line;
    }

    private void update() {
        long seconds = Duration.ofNanos(System.nanoTime() - started).toSeconds();
        if (seconds > 0) {
            // The cursor returns to the margin, so that a line of the log overwrites this one.
            draw(WRAP_OFF + "[" + seconds + " s] " + text.get() + ERASE + WRAP_ON + "\r");
        }
    }

    private synchronized void draw(String line) {
        if (terminal != null && !closed) {
            shown = true;
            terminal.print(line);
            terminal.flush();
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            if (shown) {
                draw(ERASE);
            }
            closed = true;
        }
        if (loop != null) {
            loop.close();
        }
    }
}
