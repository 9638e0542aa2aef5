package dev.wabi.dispatcher.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A part of a file, both ends included (RFC 9110, 14). */
public record ByteRange(long first, long last) {
    public static final int MAX_RANGES = 16;

    private static final String UNIT = "bytes=";
    private static final Pattern SPEC = Pattern.compile("\\s*(\\d*)-(\\d*)\\s*");

    /**
     * Reads a Range header.
     *
     * @return the satisfiable ranges; empty if there are none or the header is malformed; null if it is to be ignored,
     *     because of its unit or because it asks for more than sending the whole file would
     */
    public static @Nullable List<ByteRange> parse(String header, long size) {
        if (!header.regionMatches(true, 0, UNIT, 0, UNIT.length()) || size == 0) {
            return null;
        }
        List<ByteRange> ranges = new ArrayList<>();
        long total = 0;
        for (String spec : header.substring(UNIT.length()).split(",", -1)) {
            Matcher ends = SPEC.matcher(spec);
            if (spec.isBlank()) {
                continue;
            }
            if (!ends.matches() || spec.strip().equals("-")) {
                return List.of();
            }
            boolean suffix = ends.group(1).isEmpty();
            long first = suffix ? Math.max(0, size - number(ends.group(2))) : number(ends.group(1));
            long last = suffix || ends.group(2).isEmpty() ? Long.MAX_VALUE : number(ends.group(2));
            if (last < first) {
                return List.of();
            }
            if (first < size) {
                ByteRange range = new ByteRange(first, Math.min(last, size - 1));
                ranges.add(range);
                total += range.length();
            }
        }
        return ranges.size() > MAX_RANGES || total > size ? null : ranges;
    }

    public long length() {
        return last - first + 1;
    }

    public String contentRange(long size) {
        return "bytes " + first + "-" + last + "/" + size;
    }

    private static long number(String digits) {
        try {
            return Long.parseLong(digits);
        } catch (NumberFormatException tooLong) {
            return Long.MAX_VALUE;
        }
    }
}
