package dev.wabi.api.app;

import dev.wabi.api.descriptor.DispatcherType;
import dev.wabi.api.runtime.Explanation;
import java.util.Set;
import javax.servlet.ServletException;
import org.osgi.annotation.versioning.ProviderType;
import org.osgi.framework.Bundle;

/**
 * The service that says which app gets a request. Each call replaces at once whatever held for the path. It stays
 * registered while the {@link AppEngine} is replaced.
 */
@ProviderType
public interface Router {
    /** Sends the app's path to it, with the requests that were held, and lets it take over the path's sessions. */
    void serve(RunningApp app);

    /** Makes requests wait, without a thread, for the next call on this path. Past the bound they get 503. */
    void hold(String contextPath);

    /**
     * Makes requests wait in the same way, but leaves the routes as they are. Holds may overlap.
     *
     * @param paths context paths and aliases; the root is the empty text
     */
    RequestHold holdRequests(Set<String> paths);

    /** The aliases, and the paths of the whiteboard, that depend on a bundle. They are held while it is updated. */
    Set<String> aliasesOf(Bundle owner);

    /** Answers 503 with Retry-After. */
    void refuse(String contextPath);

    /** Forgets the path. */
    void remove(String contextPath);

    /**
     * Says whether every path that will be served is known. A new router is not complete, and answers 503 where it
     * would answer 404.
     */
    void complete(boolean complete);

    /**
     * Initialises a servlet in an app with the empty context path, and routes its alias there, whether or not that app
     * is served. Of aliases and context paths, the longest match wins, and an app before an equal alias.
     */
    Mount mount(RunningApp app, AliasedServlet servlet) throws ServletException;

    /**
     * Says what a request would get, from the tables that would serve it.
     *
     * @param target a path with an optional query
     * @throws IllegalArgumentException if the path is one that a client would be refused
     */
    Explanation explain(String method, String target, DispatcherType type);
}
