package dev.wabi.httpservice;

import dev.wabi.api.app.AppResources;
import java.net.URL;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.service.http.HttpContext;

/** An HttpContext as the files of an app. */
final class ContextResources implements AppResources {
    /** An app's paths start with a slash, while an HttpContext may read a name without one as relative to its class. */
    private static final String RELATIVE = "/.relative/";

    private final HttpContext context;

    ContextResources(HttpContext context) {
        this.context = context;
    }

    /** The path under which the HttpContext is asked for exactly this name. */
    static String pathOf(String name) {
        return name.startsWith("/") ? name : RELATIVE + name;
    }

    @Override
    public @Nullable Path root() {
        return null;
    }

    @Override
    public @Nullable URL find(String path) {
        return context.getResource(nameOf(path));
    }

    @Override
    public Set<String> list(String folder) {
        return Set.of();
    }

    @Override
    public @Nullable String mimeType(String path) {
        return context.getMimeType(nameOf(path));
    }

    private static String nameOf(String path) {
        return path.startsWith(RELATIVE) ? path.substring(RELATIVE.length()) : path;
    }
}
