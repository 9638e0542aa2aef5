package dev.wabi.launcher.log;

import java.util.StringJoiner;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.stream.Stream;

/** The console's {@code log:level}. */
public final class LogCommands {
    private static final String INHERIT = "INHERIT";
    private static final String USAGE = "Usage: log:level [ERROR|WARN|INFO|DEBUG|TRACE|INHERIT [LOGGER]]";

    private final Log log;

    LogCommands(Log log) {
        this.log = log;
    }

    public String level(String... words) {
        LogLevels levels = log.levels();
        if (words.length > 2) {
            throw new IllegalArgumentException(USAGE);
        } else if (words.length == 2 && !words[1].isEmpty() && !words[1].equalsIgnoreCase("root")) {
            Level level = words[0].equalsIgnoreCase(INHERIT) ? null : parse(words[0]);
            levels.set(words[1], level);
            note("The level of " + words[1] + " is now " + (level == null ? "inherited" : LogLevel.of(level)));
        } else if (words.length > 0) {
            levels.setGeneral(parse(words[0]));
            note("The log's level is now " + LogLevel.of(levels.general()));
        }
        StringJoiner lines = new StringJoiner("\n").add(line(levels.general(), "root"));
        levels.byLogger().forEach((logger, level) -> lines.add(line(level, logger)));
        return lines.toString();
    }

    private static Level parse(String word) {
        return Stream.of(LogLevel.values())
                .filter(level -> level.name().equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        word.equalsIgnoreCase(INHERIT) ? "INHERIT needs a logger" : word + " is no level. " + USAGE))
                .threshold();
    }

    /** Written whatever the level, so that a reader of the log knows why it fell silent. */
    private void note(String change) {
        LogRecord record = new LogRecord(Level.INFO, change);
        record.setLoggerName("dev.wabi.launcher");
        log.publish(record);
    }

    private static String line(Level level, String logger) {
        return String.format("%-5s  %s", LogLevel.of(level), LineFormatter.oneLine(logger));
    }
}
