package dev.wabi.launcher.config;

import java.util.List;

/** Chooses among the levels of the Servlet API that the installation has. */
public final class ServletApiLevel {
    public static final String KEY = "servletApi";
    public static final String OPTION = "--servlet-api";
    static final String DEFAULT = "2.4";

    private ServletApiLevel() {}

    /** The last setting wins. */
    public static String choose(List<Setting> settings, List<String> levels) throws UsageException {
        String chosen = DEFAULT;
        for (Setting setting : settings) {
            if (setting.key().equals(KEY)) {
                chosen = setting.value();
                if (!levels.contains(chosen)) {
                    String subject = setting.origin().equals(OPTION) ? OPTION : setting.origin() + ": " + KEY;
                    String choices = String.join(", ", levels).replaceFirst(", (?=[^,]*$)", " or ");
                    throw new UsageException(subject + " must be " + choices + ", not " + chosen);
                }
            }
        }
        return chosen;
    }
}
