package dev.wabi.launcher.log;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.logging.ErrorManager;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The one handler, which writes each record to standard error and to logs/wabi.log. */
public final class Log extends Handler {
    /** The log manager holds loggers weakly, and would forget their levels. */
    private final List<Logger> adjusted = new ArrayList<>();
    /** Taken before Gogo replaces it with a stream that follows the thread to its session. */
    private final PrintStream standardError = System.err;

    private final RotatedFile file;
    private final List<LogRecord> held = new ArrayList<>();
    private boolean holding;
    private volatile @Nullable Consumer<String> terminal;

    private Log(RotatedFile file) {
        this.file = file;
        setFormatter(new LineFormatter());
    }

    /** @param configurations the checked settings, by PID */
    public static Log install(Path file, Map<String, Map<String, Object>> configurations) throws IOException {
        Map<String, Object> settings = configurations.getOrDefault(LogConfig.PID, Map.of());
        Log log = new Log(
                new RotatedFile(file, (Long) settings.getOrDefault("log.fileBytes", LogConfig.FILE_BYTES), (Integer)
                        settings.getOrDefault("log.files", LogConfig.FILES)));
        Logger root = Logger.getLogger("");
        for (Handler handler : root.getHandlers()) {
            root.removeHandler(handler);
        }
        root.addHandler(log);
        root.setLevel(LogLevel.valueOf((String) settings.getOrDefault("log.level", "INFO"))
                .threshold());
        log.adjust((String[]) settings.getOrDefault("log.debug", new String[0]), Level.FINE);
        log.adjust((String[]) settings.getOrDefault("log.quiet", new String[0]), Level.SEVERE);
        return log;
    }

    private void adjust(String[] names, Level level) {
        for (String name : names) {
            Logger logger = Logger.getLogger(name);
            logger.setLevel(level);
            adjusted.add(logger);
        }
    }

    /** While the console draws a prompt, it prints the log above that. Null returns to standard error. */
    void printThrough(@Nullable Consumer<String> printer) {
        terminal = printer;
    }

    @Override
    public void publish(LogRecord record) {
        String text = getFormatter().format(record);
        try {
            file.append(text);
        } catch (IOException e) {
            reportError("Cannot write the log", e, ErrorManager.WRITE_FAILURE);
        }
        if (!hold(record)) {
            print(text);
        }
    }

    /** Keeps errors off the terminal for now, since one of them may be about to end the start with a line of its own. */
    public synchronized void holdErrors() {
        holding = true;
    }

    /** Prints the errors that were held, but for the one with this message. */
    public synchronized void releaseErrors(@Nullable String reported) {
        holding = false;
        for (LogRecord record : held) {
            if (!Objects.equals(record.getMessage(), reported)) {
                print(getFormatter().format(record));
            }
        }
        held.clear();
    }

    private synchronized boolean hold(LogRecord record) {
        return holding && record.getLevel().equals(Level.SEVERE) && held.add(record);
    }

    private void print(String text) {
        Consumer<String> printer = terminal;
        if (printer == null) {
            standardError.print(text);
        } else {
            printer.accept(text);
        }
    }

    @Override
    public void flush() {
        standardError.flush();
    }

    @Override
    public void close() {
        // The log lasts as long as the process.
    }
}
