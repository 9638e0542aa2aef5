package dev.wabi.dispatcher.request;

import dev.wabi.dispatcher.syntax.HttpDates;
import java.util.OptionalLong;
import javax.servlet.http.HttpServlet;
import org.jspecify.annotations.Nullable;

/** Reads a request's header as a date. */
final class DateHeaders {
    private DateHeaders() {}

    /**
     * An app that asks for a malformed date gets an exception. The API's HttpServlet would fail on it, where RFC 9110,
     * 13.1.3 says to ignore such an If-Modified-Since, so it finds no date.
     */
    static long parse(String name, @Nullable String value) {
        OptionalLong date = value == null ? OptionalLong.empty() : HttpDates.parse(value);
        if (date.isEmpty() && value != null && !isAskedByHttpServlet()) {
            throw new IllegalArgumentException("The header " + name + " is no date: " + value);
        }
        return date.orElse(-1);
    }

    /** Only the stack tells, since one servlet may call another that Wabi does not know. */
    private static boolean isAskedByHttpServlet() {
        return StackWalker.getInstance()
                .walk(frames -> frames.dropWhile(frame -> !frame.getMethodName().equals("getDateHeader"))
                        .dropWhile(frame -> frame.getMethodName().equals("getDateHeader"))
                        .findFirst())
                .filter(caller -> caller.getClassName().equals(HttpServlet.class.getName()))
                .isPresent();
    }
}
