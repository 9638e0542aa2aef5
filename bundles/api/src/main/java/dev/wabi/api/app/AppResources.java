package dev.wabi.api.app;

import java.net.URL;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ConsumerType;

/** An app's files. Paths are normalised and start with a slash. */
@ConsumerType
public interface AppResources {
    /** The folder that holds them, which getRealPath and static files use; null if there is none. */
    @Nullable
    Path root();

    /**
     * On Servlet 4.0, the folder with the files from the {@code META-INF/resources} of the app's jars, which count where
     * {@link #root} has none of that name; null if there are none. {@link #find} and {@link #list} cover both.
     */
    default @Nullable Path jarResourcesRoot() {
        return null;
    }

    @Nullable
    URL find(String path);

    /** The entries of a folder, as ServletContext.getResourcePaths spells them; empty if there are none. */
    Set<String> list(String folder);

    /** Whether {@link #root} is a folder that people edit while the app runs, and not an unpacked archive. */
    default boolean editable() {
        return false;
    }

    /** A type that overrules the descriptor's and the container's, or null. */
    default @Nullable String mimeType(String path) {
        return null;
    }
}
