package dev.wabi.connector;

import dev.wabi.connector.config.SetupException;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;

/** Which port to listen on: the configured one, else that of the framework (OSGi Compendium 102.9), else the usual. */
record Port(String key, String frameworkProperty, int usual) {
    static final Port PLAIN = new Port("http.port", "org.osgi.service.http.port", 8080);
    static final Port SECURE = new Port("tls.port", "org.osgi.service.http.port.secure", 8443);

    /** Binds a port, and returns the number that it got. */
    interface Binder {
        int bind(int port) throws SetupException;
    }

    void bind(BundleContext context, Map<String, Object> settings, Binder binder) throws SetupException {
        int port = number(context, settings);
        announce(context, port != 0 ? binder.bind(port) : pick(context, binder));
    }

    private int pick(BundleContext context, Binder binder) throws SetupException {
        // Clients know the port that was picked, so it is kept where it outlives an update of this bundle.
        String memo = "dev.wabi." + key + '.' + context.getProperty(Constants.FRAMEWORK_UUID);
        int picked;
        try {
            picked = binder.bind(Integer.getInteger(memo, 0));
        } catch (SetupException taken) {
            picked = binder.bind(0);
        }
        System.setProperty(memo, Integer.toString(picked));
        return picked;
    }

    /** Bundles read the framework property to learn the port, and a framework falls back on the system's. */
    private void announce(BundleContext context, int port) {
        if (requested(context) == null) {
            System.setProperty(announcement(), Integer.toString(port));
            System.setProperty(frameworkProperty, Integer.toString(port));
        }
    }

    /** The framework property, unless it is only an announcement. */
    private @Nullable String requested(BundleContext context) {
        String text = context.getProperty(frameworkProperty);
        return Objects.equals(text, System.getProperty(announcement())) ? null : text;
    }

    private String announcement() {
        return "dev.wabi.announced." + key;
    }

    private int number(BundleContext context, Map<String, Object> settings) throws SetupException {
        Object configured = settings.get(key);
        String text = configured != null ? configured.toString() : requested(context);
        if (text == null) {
            return usual;
        }
        if (!text.trim().matches("\\d{1,5}") || Integer.parseInt(text.trim()) > 65_535) {
            throw new SetupException((configured != null ? key : frameworkProperty) + ": '" + text + "' is not a port");
        }
        return Integer.parseInt(text.trim());
    }
}
