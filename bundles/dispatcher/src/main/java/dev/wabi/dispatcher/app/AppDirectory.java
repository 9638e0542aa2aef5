package dev.wabi.dispatcher.app;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which apps serve which context paths, for apps that look for one another. */
public interface AppDirectory {
    /** The longest context path at the start of a decoded path; null if there is none. */
    @Nullable
    Entry lookUp(String path);

    /** The present version at each context path. */
    Stream<WebApp> serving();

    /**
     * @param versions the present one, then older ones that have not stopped; empty if the app is not running
     * @param held whether a version is expected soon
     */
    record Entry(String contextPath, List<WebApp> versions, boolean held) {}
}
