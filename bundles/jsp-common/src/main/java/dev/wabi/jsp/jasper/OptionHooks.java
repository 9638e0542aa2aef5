package dev.wabi.jsp.jasper;

import dev.wabi.jsp.compile.JspOptions;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Gives each app its own value of what Jasper holds in a constant. Each hook is passed the server's value. */
public final class OptionHooks {
    public static final String STRICT_QUOTES = "org.apache.jasper.compiler.Parser.STRICT_QUOTE_ESCAPING";

    private static final Map<ClassLoader, JspOptions> APPS = new ConcurrentHashMap<>();

    private OptionHooks() {}

    static void add(ClassLoader app, JspOptions options) {
        APPS.put(app, options);
    }

    static void remove(ClassLoader app, JspOptions options) {
        APPS.remove(app, options);
    }

    public static boolean strictQuoteEscaping(boolean ofServer) {
        return flag("strictQuoteEscaping", flag(STRICT_QUOTES, ofServer));
    }

    public static boolean strictWhitespace(boolean ofServer) {
        return flag("org.apache.jasper.compiler.Parser.STRICT_WHITESPACE", ofServer);
    }

    public static boolean strictGetProperty(boolean ofServer) {
        return flag("org.apache.jasper.compiler.Generator.STRICT_GET_PROPERTY", ofServer);
    }

    public static boolean poolTagsWithExtends(boolean ofServer) {
        return flag("org.apache.jasper.compiler.Generator.POOL_TAGS_WITH_EXTENDS", ofServer);
    }

    public static boolean coerceToZero(boolean ofServer) {
        return flag("org.apache.el.parser.COERCE_TO_ZERO", ofServer);
    }

    /** {@code trimSpaces=single}, which Jasper 6 lacks. */
    public static String templateText(String text) {
        JspOptions options = text.isEmpty() || !text.isBlank() ? null : ofCurrentApp();
        return options != null && "single".equalsIgnoreCase(options.values().get("trimSpaces")) ? " " : text;
    }

    private static boolean flag(String name, boolean fallback) {
        JspOptions options = ofCurrentApp();
        return options == null ? fallback : options.flag(name, fallback);
    }

    private static @Nullable JspOptions ofCurrentApp() {
        JspOptions options = null;
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        for (; options == null && loader != null; loader = loader.getParent()) {
            options = APPS.get(loader);
        }
        return options;
    }
}
