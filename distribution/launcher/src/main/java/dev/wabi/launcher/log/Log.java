package dev.wabi.launcher.log;

import dev.wabi.api.log.RotatingFile;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.logging.ErrorManager;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The one handler, which writes each record to standard error and to logs/wabi.log. */
public final class Log extends Handler {
    private final LogLevels levels = new LogLevels();
    private final PrintStream standardError;
    private final RotatingFile file;
    private final List<LogRecord> held = new ArrayList<>();
    private final AtomicInteger lost = new AtomicInteger();
    private boolean holding;
    private volatile @Nullable Consumer<String> terminal;
    private volatile Consumer<Throwable> failureObserver = failure -> {};

    private Log(RotatingFile file, PrintStream standardError, LogFormat format) throws IOException {
        this.file = file;
        this.standardError = standardError;
        setFormatter(format == LogFormat.JSON ? new JsonFormatter() : new LineFormatter());
        file.append(List.of());
        // A class that is first used while the heap is full stays broken, and the log is needed most then.
        LogRecord sample = new LogRecord(Level.SEVERE, "");
        sample.setThrown(new IOException());
        getFormatter().format(sample);
    }

    /** @param configurations the checked settings, by PID */
    public static Log install(Path path, PrintStream standardError, Map<String, Map<String, Object>> configurations)
            throws IOException {
        Map<String, Object> settings = configurations.getOrDefault(LogConfig.PID, Map.of());
        long fileBytes = (Long) settings.getOrDefault("log.fileBytes", LogConfig.FILE_BYTES);
        int files = (Integer) settings.getOrDefault("log.files", LogConfig.FILES);
        LogFormat format = LogFormat.valueOf((String) settings.getOrDefault("log.format", "TEXT"));
        Log log = new Log(new RotatingFile(path, fileBytes, files), standardError, format);
        Logger root = Logger.getLogger("");
        for (Handler handler : root.getHandlers()) {
            root.removeHandler(handler);
        }
        root.addHandler(log);
        log.levels.setGeneral(LogLevel.valueOf((String) settings.getOrDefault("log.level", "INFO"))
                .threshold());
        log.adjust((String[]) settings.getOrDefault("log.debug", new String[0]), Level.FINE);
        log.adjust((String[]) settings.getOrDefault("log.quiet", new String[0]), Level.SEVERE);
        if (LogManager.getLogManager() instanceof PerAppLogManager manager) {
            manager.separateApps(log, log.levels);
        } else {
            Logger.getLogger("dev.wabi.launcher")
                    .warning("An option or agent of the JVM has chosen the LogManager, so an app that reconfigures"
                            + " java.util.logging does so for Wabi's log too");
        }
        return log;
    }

    private void adjust(String[] names, Level level) {
        for (String name : names) {
            levels.set(name, level);
        }
    }

    LogLevels levels() {
        return levels;
    }

    /** The observer sees what is thrown in each warning and error. */
    public void showFailuresTo(Consumer<Throwable> observer) {
        failureObserver = observer;
    }

    /** While the console draws a prompt, it prints the log above that. Null returns to standard error. */
    void printThrough(@Nullable Consumer<String> printer) {
        terminal = printer;
    }

    /** Never throws, since its callers are often in the middle of handling a failure. */
    @Override
    public void publish(LogRecord record) {
        try {
            write(record);
            if (record.getThrown() != null && record.getLevel().intValue() >= Level.WARNING.intValue()) {
                failureObserver.accept(record.getThrown());
            }
            if (lost.get() > 0) {
                reportLost();
            }
        } catch (RuntimeException | Error e) {
            lost.incrementAndGet();
        }
    }

    private void reportLost() {
        int count = lost.get();
        LogRecord notice = new LogRecord(
                Level.WARNING, count + " records were lost: the heap was full, or their text could not be made");
        notice.setLoggerName("dev.wabi.launcher");
        write(notice);
        lost.updateAndGet(present -> Math.max(0, present - count));
    }

    private void write(LogRecord record) {
        String text = getFormatter().format(record);
        try {
            file.append(List.of(text));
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
