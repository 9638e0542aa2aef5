package dev.wabi.sessions.serial;

/** Finds again those classes in a session that are not the app's own, such as a plugin's. */
public interface ClassOrigins {
    /** Knows no class beyond the app's. */
    ClassOrigins NONE = new ClassOrigins() {
        @Override
        public String originOf(Class<?> type) {
            return "";
        }

        @Override
        public Class<?> load(String origin, String className) throws ClassNotFoundException {
            throw new ClassNotFoundException(className);
        }
    };

    /** A name for where the class comes from; empty if it is an app's or the JDK's. */
    String originOf(Class<?> type);

    Class<?> load(String origin, String className) throws ClassNotFoundException;
}
