package dev.wabi.launcher.log;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.logging.Formatter;
import java.util.logging.LogRecord;

/** A record as one line of JSON. The line is ASCII, so it survives whatever encoding standard error has. */
final class JsonFormatter extends Formatter {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    @Override
    public String format(LogRecord record) {
        String logger = Objects.requireNonNullElse(record.getLoggerName(), "");
        StringBuilder line = new StringBuilder();
        append(line, "time", TIME.format(record.getInstant()));
        append(line, "level", LogLevel.of(record.getLevel()).name());
        append(line, "logger", logger.isEmpty() ? "root" : logger);
        append(line, "message", String.valueOf(formatMessage(record)));
        if (record.getThrown() != null) {
            StringWriter trace = new StringWriter();
            record.getThrown().printStackTrace(new PrintWriter(trace));
            append(line, "exception", trace.toString().stripTrailing());
        }
        return line.append("}\n").toString();
    }

    private static void append(StringBuilder line, String name, String value) {
        line.append(line.isEmpty() ? "{\"" : ",\"").append(name).append("\":\"");
        for (int i = 0; i < value.length(); i++) {
            char c = value.charAt(i);
            switch (c) {
                case '"', '\\' -> line.append('\\').append(c);
                case '\n' -> line.append("\\n");
                case '\t' -> line.append("\\t");
                default -> {
                    if (c >= ' ' && c <= '~') {
                        line.append(c);
                    } else {
                        line.append("\\u").append(HexFormat.of().toHexDigits(c));
                    }
                }
            }
        }
        line.append('"');
    }
}
