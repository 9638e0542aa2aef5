package dev.wabi.console.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.config.BaseFolder;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.apache.felix.service.command.CommandProcessor;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.condition.Condition;
import org.slf4j.LoggerFactory;

/**
 * Runs what is typed or piped in, once the launcher or an embedder has registered the condition. The reading thread
 * outlasts a stop of this bundle, since a read of standard input cannot be cancelled, and since an operator who stops
 * the bundle needs a console to start it from. It ends when the bundle is refreshed, and the new classes take over.
 */
@Component(
        reference =
                @Reference(name = "wanted", service = Condition.class, target = "(osgi.condition.id=dev.wabi.console)"))
public final class StandardInput {
    private static final AtomicReference<@Nullable CommandProcessor> PROCESSOR = new AtomicReference<>();
    private static final AtomicReference<@Nullable Input> INPUT = new AtomicReference<>();
    private static final long PAUSE_NANOS = 200_000_000;

    private final Bundle framework;

    @Activate
    public StandardInput(BundleContext context, @Reference CommandProcessor processor) {
        framework = context.getBundle(Constants.SYSTEM_BUNDLE_ID);
        if (PROCESSOR.getAndSet(processor) == null) {
            BundleWiring wiring = context.getBundle().adapt(BundleWiring.class);
            Path history = BaseFolder.resolve(context, "data/console/history");
            Thread thread = new Thread(() -> read(wiring, history), "wabi-console");
            thread.setDaemon(true);
            thread.setContextClassLoader(StandardInput.class.getClassLoader());
            thread.start();
        }
    }

    /** The terminal must be put back as it was before the process ends. */
    @Deactivate
    void deactivate() {
        Input input = INPUT.get();
        if (input != null && framework.getState() == Bundle.STOPPING) {
            input.close();
        }
    }

    // Java 22 to 24 have a console even for a pipe, unless jdk.console is set as the launcher sets it.
    @SuppressWarnings("SystemConsoleNull")
    private void read(BundleWiring wiring, Path history) {
        try (Sessions sessions = new Sessions();
                Input input = System.console() == null
                        ? new PipedInput()
                        : TerminalInput.open(
                                framework, history, () -> sessions.current().commands())) {
            INPUT.set(input);
            boolean open = true;
            while (open) {
                try {
                    open = wiring.isInUse() && runNextLine(input, sessions);
                } catch (OutOfMemoryError e) {
                    // The line is lost, and the console is not.
                    LockSupport.parkNanos(PAUSE_NANOS);
                }
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(StandardInput.class)
                    .warn("The console cannot read standard input: {}", e.getMessage());
        }
    }

    /** Returns false at the end of the input. */
    private static boolean runNextLine(Input input, Sessions sessions) throws IOException {
        String line = input.next();
        if (line != null && !line.isBlank()) {
            BackgroundLoop.attempt("A console command", () -> {
                Interpreter interpreter = sessions.current();
                if (input.canRedraw()) {
                    interpreter.showProgress();
                }
                interpreter.run(line);
            });
        }
        return line != null;
    }

    /** Opens a session at the first command, and another when Gogo has been restarted. */
    private static final class Sessions implements AutoCloseable {
        /** Not System.out, which Gogo redirects to the session and would so redirect to itself. */
        private final PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);

        private final Map<CommandProcessor, Interpreter> open = new HashMap<>();

        Interpreter current() {
            CommandProcessor processor = requireNonNull(PROCESSOR.get());
            if (!open.containsKey(processor)) {
                close();
            }
            return open.computeIfAbsent(
                    processor, absent -> new Interpreter(processor, Path.of("").toAbsolutePath(), out, out));
        }

        @Override
        public void close() {
            open.values().forEach(Interpreter::close);
            open.clear();
        }
    }
}
