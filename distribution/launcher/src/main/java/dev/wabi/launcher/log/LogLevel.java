package dev.wabi.launcher.log;

import java.util.logging.Level;

/** The levels as people know them from SLF4J. */
enum LogLevel {
    ERROR,
    WARN,
    INFO,
    DEBUG,
    TRACE;

    Level threshold() {
        return switch (this) {
            case ERROR -> Level.SEVERE;
            case WARN -> Level.WARNING;
            case INFO -> Level.INFO;
            case DEBUG -> Level.FINE;
            case TRACE -> Level.FINEST;
        };
    }

    static LogLevel of(Level level) {
        for (LogLevel known : values()) {
            if (level.intValue() >= known.threshold().intValue()) {
                return known;
            }
        }
        return TRACE;
    }
}
