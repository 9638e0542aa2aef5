package dev.wabi.itests.naming;

import dev.wabi.itests.support.Archive;

/** The naming elements of a descriptor. */
final class Declarations {
    private Declarations() {}

    static Archive app(String... elements) {
        return Archive.war().webXml(String.join("\n", elements)).servlet(Lookup.class, "/x");
    }

    static String entry(String name, String type, String value) {
        return "<env-entry><env-entry-name>" + name + "</env-entry-name><env-entry-type>java.lang." + type
                + "</env-entry-type>" + (value == null ? "" : "<env-entry-value>" + value + "</env-entry-value>")
                + "</env-entry>";
    }

    static String resource(String name, String type) {
        return "<resource-ref><res-ref-name>" + name + "</res-ref-name><res-type>" + type
                + "</res-type><res-auth>Container</res-auth></resource-ref>";
    }
}
