package dev.wabi.dispatcher.files;

import dev.wabi.dispatcher.syntax.HttpDates;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.OptionalLong;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Conditional requests, evaluated in the order of RFC 9110, 13.2.2. */
final class Preconditions {
    private Preconditions() {}

    /** 200 if the file is to be sent; otherwise 304 or 412. */
    static int status(HttpServletRequest request, StaticFile file) {
        String ifMatch = request.getHeader("If-Match");
        if (ifMatch != null
                ? !lists(ifMatch, file.etag(), false)
                : compare(file, request.getHeader("If-Unmodified-Since")).orElse(0) > 0) {
            return HttpServletResponse.SC_PRECONDITION_FAILED;
        }
        boolean reads = request.getMethod().equals("GET") || request.getMethod().equals("HEAD");
        String ifNoneMatch = request.getHeader("If-None-Match");
        if (ifNoneMatch != null
                ? lists(ifNoneMatch, file.etag(), true)
                : reads && compare(file, request.getHeader("If-Modified-Since")).orElse(1) <= 0) {
            return reads ? HttpServletResponse.SC_NOT_MODIFIED : HttpServletResponse.SC_PRECONDITION_FAILED;
        }
        return HttpServletResponse.SC_OK;
    }

    /** Whether the part that the client has is of this state of the file. */
    static boolean rangeApplies(HttpServletRequest request, StaticFile file) {
        String ifRange = request.getHeader("If-Range");
        return ifRange == null
                || ifRange.equals(file.etag())
                || compare(file, ifRange).orElse(1) == 0;
    }

    private static boolean lists(String header, String etag, boolean weakToo) {
        return Arrays.stream(header.split(",", -1))
                .map(String::strip)
                .anyMatch(tag -> tag.equals("*") || tag.equals(etag) || (weakToo && tag.equals("W/" + etag)));
    }

    /** Positive if the file is newer than the date; empty if one of them is unknown. */
    private static OptionalInt compare(StaticFile file, @Nullable String date) {
        if (date == null || file.modified() == 0) {
            return OptionalInt.empty();
        }
        OptionalLong millis =
                date.equals(file.modifiedText()) ? OptionalLong.of(file.modified()) : HttpDates.parse(date);
        return millis.isEmpty()
                ? OptionalInt.empty()
                : OptionalInt.of(Long.compare(file.modified() / 1000, millis.getAsLong() / 1000));
    }
}
