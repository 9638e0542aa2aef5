package dev.wabi.api.config;

/** The spellings of a context path. Throughout the API it is as the Servlet API has it: empty for the root app. */
public final class ContextPaths {
    private ContextPaths() {}

    /** As people read it: {@code /} for the root app. */
    public static String display(String contextPath) {
        return contextPath.isEmpty() ? "/" : contextPath;
    }

    /** From what people type: {@code shop}, {@code /shop} and {@code /shop/} are one path. */
    public static String parse(String typed) {
        String path = typed.strip();
        path = path.startsWith("/") ? path : "/" + path;
        return path.endsWith("/") ? path.substring(0, path.length() - 1) : path;
    }

    /** As in the name of a file: {@code ROOT} for the root app, {@code a#b} for {@code /a/b}. */
    public static String fileName(String contextPath) {
        return contextPath.isEmpty() ? "ROOT" : contextPath.substring(1).replace('/', '#');
    }

    public static String fromFileName(String name) {
        return name.equals("ROOT") ? "" : "/" + name.replace('#', '/');
    }
}
