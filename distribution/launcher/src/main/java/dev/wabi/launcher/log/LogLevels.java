package dev.wabi.launcher.log;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The levels that the operator has chosen, by settings or on the console. They hold for the loggers of apps too. */
final class LogLevels {
    private final Logger root = Logger.getLogger("");
    private final Map<String, Level> levelsByLogger = new ConcurrentHashMap<>();

    /** The log manager holds loggers weakly, and would forget their levels. */
    private final Map<String, Logger> adjusted = new ConcurrentHashMap<>();

    private volatile Level general = Level.INFO;

    /** That of loggers which have none of their own. */
    Level general() {
        return general;
    }

    /** The level chosen for just this name, which wins over an app's own. */
    @Nullable
    Level of(String logger) {
        return levelsByLogger.get(logger);
    }

    SortedMap<String, Level> byLogger() {
        return new TreeMap<>(levelsByLogger);
    }

    synchronized void setGeneral(Level level) {
        Level before = general;
        general = level;
        root.setLevel(level);
        if (LogManager.getLogManager() instanceof PerAppLogManager manager) {
            manager.followGeneralLevel(before);
        }
    }

    /** With null, the logger follows those above it again. */
    synchronized void set(String logger, @Nullable Level level) {
        levelsByLogger.compute(logger, (name, before) -> level);
        adjusted.computeIfAbsent(logger, Logger::getLogger).setLevel(level);
        if (LogManager.getLogManager() instanceof PerAppLogManager manager) {
            manager.followLevelOf(logger);
        }
    }
}
