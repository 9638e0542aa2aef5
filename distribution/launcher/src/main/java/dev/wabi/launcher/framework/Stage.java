package dev.wabi.launcher.framework;

/** The order in which bundles start, as start levels. They stop in reverse. */
public enum Stage {
    /**
     * Settings and the choice of the Servlet API are in place before any component is, and logs and events are delivered
     * after the last has gone.
     */
    FOUNDATION(1),
    CONTAINER(10),
    /** What users install, such as realms, drivers and plugins, which apps may need. */
    USER(50),
    /** The deployer, and with it the apps. */
    APPS(100);

    final int level;

    Stage(int level) {
        this.level = level;
    }

    static Stage ofShipped(String name) {
        return switch (name) {
            case "org.apache.felix.configadmin", "org.apache.felix.eventadmin", "org.apache.felix.log", "wabi-wiring" ->
                FOUNDATION;
            case "wabi-deployer" -> APPS;
            default -> CONTAINER;
        };
    }
}
