package dev.wabi.api.app;

import java.util.stream.Stream;
import javax.servlet.ServletContext;

/** A level of the Servlet API that an app can need, from the lowest. */
public enum ApiLevel {
    SERVLET_2_4("Servlet 2.4"),
    SERVLET_2_5("Servlet 2.5"),
    SERVLET_3("Servlet 3.0 or later"),
    JAKARTA("jakarta.servlet");

    private final String label;

    ApiLevel(String label) {
        this.label = label;
    }

    /** @param option a value of {@code --servlet-api} */
    public static ApiLevel ofOption(String option) {
        return option.equals("2.5") ? SERVLET_2_5 : SERVLET_2_4;
    }

    /** The level that this server exports. */
    public static ApiLevel running() {
        return Stream.of(ServletContext.class.getMethods())
                        .anyMatch(method -> method.getName().equals("getContextPath"))
                ? SERVLET_2_5
                : SERVLET_2_4;
    }

    public boolean isAbove(ApiLevel other) {
        return compareTo(other) > 0;
    }

    public ApiLevel orHigher(ApiLevel other) {
        return isAbove(other) ? this : other;
    }

    /** The one sentence that tells the operator which level to use, without its full stop. */
    public String advice() {
        return switch (this) {
            case SERVLET_2_4 -> "The app needs Servlet 2.4, which is the default";
            case SERVLET_2_5 -> "The app needs Servlet 2.5: start Wabi with --servlet-api 2.5";
            case SERVLET_3 -> "The app needs Servlet 3.0 or later, which no --servlet-api offers";
            case JAKARTA ->
                "The app is written for jakarta.servlet, and Wabi runs javax.servlet: use a build of the app for javax";
        };
    }

    @Override
    public String toString() {
        return label;
    }
}
