package dev.wabi.admin.accesslog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.http.ExchangeRecord;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The combined log format. What a client sent is escaped as Apache does it, so it can forge no field and no line. */
final class CombinedFormat {
    private final DateTimeFormatter time;

    CombinedFormat(ZoneId zone) {
        time = DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.US).withZone(zone);
    }

    /** In ASCII, with its line break. */
    String line(ExchangeRecord exchange) {
        StringBuilder line = new StringBuilder(256).append(exchange.client()).append(" - ");
        escape(exchange.user(), line, " [");
        time.formatTo(exchange.arrival(), line.append(" ["));
        line.append("] ");
        quote(
                exchange.target().equals("-")
                        ? null
                        : exchange.method() + ' ' + exchange.target() + ' ' + exchange.protocol(),
                line);
        line.append(' ').append(exchange.status()).append(' ');
        line.append(exchange.bodyBytes() == 0 ? "-" : Long.toString(exchange.bodyBytes()));
        quote(exchange.referer(), line.append(' '));
        quote(exchange.userAgent(), line.append(' '));
        return line.append('\n').toString();
    }

    private static void quote(@Nullable String text, StringBuilder line) {
        escape(text, line.append('"'), "");
        line.append('"');
    }

    private static void escape(@Nullable String text, StringBuilder line, String alsoUnsafe) {
        if (text == null || text.isEmpty()) {
            line.append('-');
            return;
        }
        // Headers hold one byte in each character; only a user's name can hold more.
        boolean latin1 = text.chars().allMatch(c -> c <= 0xff);
        for (byte b : text.getBytes(latin1 ? ISO_8859_1 : UTF_8)) {
            if (b == '"' || b == '\\') {
                line.append('\\').append((char) b);
            } else if (b < ' ' || b == 0x7f || alsoUnsafe.indexOf(b) >= 0) {
                line.append("\\x").append(HexFormat.of().toHexDigits(b));
            } else {
                line.append((char) b);
            }
        }
    }
}
