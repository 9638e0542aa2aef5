package dev.wabi.itests.servlet4;

import dev.wabi.itests.support.Archive;

/** Apps for Servlet 4.0. Their tests use only HTTP where they can, so that Tomcat can be asked the same. */
public final class Servlet4Apps {
    private Servlet4Apps() {}

    /** A WAR with a 4.0 descriptor, and the {@link Transcript} on {@code /transcript}. */
    public static Archive war() {
        return war(false);
    }

    public static Archive metadataCompleteWar() {
        return war(true);
    }

    private static Archive war(boolean metadataComplete) {
        return Archive.war()
                .file(
                        "WEB-INF/web.xml",
                        "<web-app xmlns='http://xmlns.jcp.org/xml/ns/javaee' version='4.0' metadata-complete='"
                                + metadataComplete + "'>\n</web-app>\n")
                .servlet(Transcript.class, "/transcript");
    }

    /** A jar for WEB-INF/lib that names an initializer. */
    public static Archive initializer(Class<?> type) {
        return Archive.jar().file("META-INF/services/javax.servlet.ServletContainerInitializer", type.getName());
    }
}
