package dev.wabi.dispatcher.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/** The page for an error that the app has no page for. It shows no stack trace, and escapes its message. */
public final class StatusPage {
    public static final String CONTENT_TYPE = "text/html;charset=UTF-8";

    private StatusPage() {}

    public static byte[] render(int status, @Nullable String message) {
        String title = (status + " " + reason(status)).strip();
        String detail = message == null || message.isEmpty() ? "" : "<p>" + escape(message) + "</p>\n";
        return ("<!DOCTYPE html>\n<html lang=\"en\">\n<title>" + title + "</title>\n"
                        + "<body style=\"font-family: system-ui, sans-serif; margin: 3em\">\n<h1>" + title + "</h1>\n"
                        + detail + "</body>\n</html>\n")
                .getBytes(UTF_8);
    }

    public static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    private static String reason(int status) {
        return switch (status) {
            case 400 -> "Bad Request";
            case 401 -> "Unauthorized";
            case 403 -> "Forbidden";
            case 404 -> "Not Found";
            case 405 -> "Method Not Allowed";
            case 406 -> "Not Acceptable";
            case 408 -> "Request Timeout";
            case 409 -> "Conflict";
            case 410 -> "Gone";
            case 412 -> "Precondition Failed";
            case 413 -> "Content Too Large";
            case 415 -> "Unsupported Media Type";
            case 416 -> "Range Not Satisfiable";
            case 429 -> "Too Many Requests";
            case 500 -> "Internal Server Error";
            case 501 -> "Not Implemented";
            case 502 -> "Bad Gateway";
            case 503 -> "Service Unavailable";
            case 504 -> "Gateway Timeout";
            default -> "";
        };
    }
}
