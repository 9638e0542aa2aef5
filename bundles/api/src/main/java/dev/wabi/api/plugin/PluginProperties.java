package dev.wabi.api.plugin;

/** The names of the service properties that the annotations of this package write. */
public final class PluginProperties {
    /** The context paths of the apps to join, or {@code *} for all. A service with this property is a contribution. */
    public static final String APP = "wabi.plugin.app";

    /** The name under which it is shown and can be required. The default is its component's name. */
    public static final String NAME = "wabi.plugin.name";

    public static final String PATTERNS = "wabi.plugin.patterns";
    public static final String SERVLETS = "wabi.plugin.servlets";
    public static final String DISPATCHERS = "wabi.plugin.dispatchers";

    /** {@code BEFORE} or {@code AFTER} the app's own filters. */
    public static final String POSITION = "wabi.plugin.position";

    /** On Servlet 4.0, whether requests that pass through the filter or servlet may call startAsync. */
    public static final String ASYNC_SUPPORTED = "wabi.plugin.asyncSupported";

    /** A folder in the contributing bundle, to be served as files. */
    public static final String FOLDER = "wabi.plugin.folder";

    /** Properties that start with this become init parameters. */
    public static final String INIT_PREFIX = "wabi.plugin.init.";

    private PluginProperties() {}
}
