package dev.wabi.api.app;

import dev.wabi.api.descriptor.JasperOptions;
import java.util.stream.Stream;
import javax.servlet.ServletContext;

/** A level of the Servlet API that an app can need, from the lowest. */
public enum ApiLevel {
    SERVLET_2_4("Servlet 2.4"),
    SERVLET_2_5("Servlet 2.5"),
    /** Servlet 3.0 to 4.0, all of which {@code --servlet-api 4.0} runs. */
    SERVLET_3("Servlet 3.0 or later"),
    JAKARTA("jakarta.servlet");

    private static final ApiLevel RUNNING =
            contextHas("addServlet") ? SERVLET_3 : contextHas("getContextPath") ? SERVLET_2_5 : SERVLET_2_4;

    private final String label;

    ApiLevel(String label) {
        this.label = label;
    }

    /** @param option a value of {@code --servlet-api} */
    public static ApiLevel ofOption(String option) {
        return switch (option) {
            case "2.5" -> SERVLET_2_5;
            case "4.0" -> SERVLET_3;
            default -> SERVLET_2_4;
        };
    }

    /** The level that this server exports. */
    public static ApiLevel running() {
        return RUNNING;
    }

    private static boolean contextHas(String name) {
        return Stream.of(ServletContext.class.getMethods())
                .anyMatch(method -> method.getName().equals(name));
    }

    /** The value of {@code --servlet-api} that gives this level. */
    public String option() {
        return switch (this) {
            case SERVLET_2_4 -> "2.4";
            case SERVLET_2_5 -> "2.5";
            case SERVLET_3 -> "4.0";
            case JAKARTA -> throw new IllegalStateException("No --servlet-api gives " + this);
        };
    }

    /** Those of the line of Jasper that runs pages on this level. */
    public JasperOptions jasperOptions() {
        return isAbove(SERVLET_2_5) ? JasperOptions.JASPER_9 : JasperOptions.JASPER_6;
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
            case SERVLET_3 -> "The app needs Servlet 3.0 or later: start Wabi with --servlet-api 4.0";
            case JAKARTA ->
                "The app is written for jakarta.servlet, and Wabi runs javax.servlet: use a build of the app for javax";
        };
    }

    @Override
    public String toString() {
        return label;
    }
}
