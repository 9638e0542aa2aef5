package dev.wabi.launcher.log;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import java.util.logging.Formatter;
import java.util.logging.LogRecord;
import org.jspecify.annotations.Nullable;

/**
 * Time, level, logger and message. Only a record's first line starts at the margin, and control characters are escaped,
 * so text from a visitor can neither forge a record nor steer a terminal.
 */
public final class LineFormatter extends Formatter {
    private static final String CONTINUATION = "\n    | ";
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT);

    /** That of the start, since an app can change the default. */
    private final ZoneId zone = ZoneId.systemDefault();

    LineFormatter() {}

    @Override
    public String format(LogRecord record) {
        StringWriter text = new StringWriter().append(formatMessage(record));
        if (record.getThrown() != null) {
            record.getThrown().printStackTrace(new PrintWriter(text.append('\n')));
        }
        String level = LogLevel.of(record.getLevel()).name();
        return TIME.format(LocalDateTime.ofInstant(record.getInstant(), zone))
                + " " + level + " ".repeat(6 - level.length())
                + "[" + oneLine(shorten(record.getLoggerName())) + "] "
                + escape(text.toString().stripTrailing().replace("\r\n", "\n"), CONTINUATION) + "\n";
    }

    public static String oneLine(String text) {
        return escape(text, " ");
    }

    /** Wabi's loggers go by their bundle, and others by their class. A name with a path in it is an app's. */
    private static String shorten(@Nullable String logger) {
        if (logger == null || logger.isEmpty()) {
            return "root";
        } else if (logger.contains("/")) {
            return logger.substring(logger.indexOf('/'));
        } else if (logger.startsWith("dev.wabi.")) {
            return logger.split("\\.", 4)[2];
        }
        return logger.substring(logger.lastIndexOf('.') + 1);
    }

    private static String escape(String text, String lineBreak) {
        StringBuilder safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\n') {
                safe.append(lineBreak);
            } else if (c != '\t' && steersDisplay(c)) {
                safe.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }

    /** Controls, the Unicode line breaks, and the marks that reverse the direction of text. */
    private static boolean steersDisplay(char c) {
        return Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    }
}
