package dev.wabi.console.shell;

import java.io.IOError;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalExt;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A prompt with editing, history and completion. */
final class TerminalInput implements Input {
    private static final Logger LOG = LoggerFactory.getLogger(TerminalInput.class);

    private final Bundle framework;
    private final Terminal terminal;
    private final LineReader reader;
    private final @Nullable ServiceRegistration<?> logPrinter;
    private final AtomicBoolean closed = new AtomicBoolean();

    private TerminalInput(Bundle framework, Terminal terminal, LineReader reader) {
        this.framework = framework;
        this.terminal = terminal;
        this.reader = reader;
        terminal.handle(Terminal.Signal.INT, signal -> stopFramework());
        Consumer<String> printer = text -> reader.printAbove(canRedraw() ? StatusLine.ERASE + text : text);
        boolean logIsOnTerminal = terminal instanceof TerminalExt system
                && system.getProvider() != null
                && system.getProvider().isSystemStream(SystemStream.Error);
        logPrinter = logIsOnTerminal
                ? framework
                        .getBundleContext()
                        .registerService(
                                Consumer.class, printer, FrameworkUtil.asDictionary(Map.of("wabi.role", "log-printer")))
                : null;
    }

    static Input open(Bundle framework, Path history, Supplier<List<String>> commands) throws IOException {
        Terminal terminal = TerminalBuilder.builder()
                .system(true)
                .provider("exec")
                .nativeSignals(false)
                .dumb(true)
                .build();
        LineReader reader = LineReaderBuilder.builder()
                .terminal(terminal)
                .completer(new Completion(framework, commands))
                .variable(LineReader.HISTORY_FILE, history)
                .variable(LineReader.HISTORY_IGNORE, "*user *")
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .option(LineReader.Option.INSERT_TAB, false)
                .build();
        reader.printAbove("Try web:list or help. Tab completes, and Ctrl-C stops Wabi.");
        return new TerminalInput(framework, terminal, reader);
    }

    @Override
    public @Nullable String next() {
        try {
            return closed.get() ? null : reader.readLine("wabi> ");
        } catch (UserInterruptException e) {
            stopFramework();
        } catch (EndOfFileException e) {
            if (!closed.get()) {
                reader.printAbove("The console is closed. Wabi runs on until Ctrl-C.");
            }
        } catch (IOError | IllegalStateException e) {
            LOG.debug("The terminal is gone", e);
        }
        return null;
    }

    @Override
    public boolean canRedraw() {
        return !terminal.getType().startsWith(Terminal.TYPE_DUMB);
    }

    private void stopFramework() {
        try {
            framework.stop();
        } catch (BundleException e) {
            LOG.error("Cannot stop the framework", e);
        }
    }

    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        try {
            if (logPrinter != null) {
                logPrinter.unregister();
            }
            if (reader.isReading()) {
                // Clears the prompt, and the modes that the line editor turned on.
                terminal.writer().print("\r\033[K\033[?2004l\033[?1l\033>");
                terminal.flush();
            }
            terminal.close();
        } catch (IOException | IllegalStateException e) {
            LOG.debug("The terminal is gone", e);
        }
    }
}
