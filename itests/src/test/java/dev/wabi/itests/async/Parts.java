package dev.wabi.itests.async;

import dev.wabi.itests.support.Archive;

/** Declares the parts of an app in a Servlet 4.0 descriptor. */
public final class Parts {
    private Parts() {}

    /** With {@link Notes} at /notes. */
    public static Archive war() {
        Archive war = Archive.war()
                .file(
                        "WEB-INF/web.xml",
                        "<web-app xmlns='http://xmlns.jcp.org/xml/ns/javaee' version='4.0'>\n</web-app>")
                .classes(Heard.class, Listening.class);
        return war.servlet(Notes.class, "/notes").listener(Notes.class);
    }

    public static String servlet(String name, Class<?> type, boolean async, String pattern) {
        return """
                <servlet><servlet-name>%1$s</servlet-name><servlet-class>%2$s</servlet-class>
                  <async-supported>%3$s</async-supported></servlet>
                <servlet-mapping><servlet-name>%1$s</servlet-name><url-pattern>%4$s</url-pattern></servlet-mapping>
                """.formatted(name, type.getName(), async, pattern);
    }

    static String filter(String name, Class<?> type, boolean async, String pattern, String dispatcher) {
        return """
                <filter><filter-name>%1$s</filter-name><filter-class>%2$s</filter-class>
                  <async-supported>%3$s</async-supported></filter>
                <filter-mapping><filter-name>%1$s</filter-name><url-pattern>%4$s</url-pattern>
                  <dispatcher>%5$s</dispatcher></filter-mapping>
                """.formatted(name, type.getName(), async, pattern, dispatcher);
    }
}
