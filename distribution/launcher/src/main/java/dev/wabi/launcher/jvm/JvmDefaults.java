package dev.wabi.launcher.jvm;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TimeZone;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The defaults that one app can change for all. Wabi does not depend on them, but other apps may, so it tells. */
public final class JvmDefaults {
    private static final Logger LOG = Logger.getLogger("dev.wabi.launcher");

    private final Map<Object, Object> propertiesAtStart = Map.copyOf(System.getProperties());
    private final Map<String, String> lastSeen = new HashMap<>();
    private Properties properties = System.getProperties();

    private JvmDefaults() {}

    public static JvmDefaults install(Path base) {
        // Apps from Tomcat find their log and configuration files by these.
        System.getProperties().putIfAbsent("catalina.base", base.toString());
        System.getProperties().putIfAbsent("catalina.home", base.toString());
        if (Thread.getDefaultUncaughtExceptionHandler() == null) {
            Thread.setDefaultUncaughtExceptionHandler(
                    (thread, failure) -> LOG.log(Level.SEVERE, "The thread " + thread.getName() + " died", failure));
        }
        JvmDefaults defaults = new JvmDefaults();
        defaults.check();
        return defaults;
    }

    /** Logs what has changed since the last call. */
    @SuppressWarnings("ReferenceEquality") // What counts is that the object was replaced.
    public void check() {
        if (System.getProperties() != properties) {
            properties = System.getProperties();
            propertiesAtStart.forEach(properties::putIfAbsent);
            LOG.warning("An app has replaced the system properties; those that the JVM started with are put back");
        }
        compare("locale", Locale.getDefault().toLanguageTag());
        compare("time zone", TimeZone.getDefault().getID());
    }

    private void compare(String name, String value) {
        String before = lastSeen.put(name, value);
        if (before != null && !before.equals(value)) {
            LOG.warning(
                    "An app has changed the default " + name + " from " + before + " to " + value + " for all apps");
        }
    }
}
