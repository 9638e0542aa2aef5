package dev.wabi.httpservice;

import dev.wabi.api.app.AppResources;
import java.net.URL;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.service.http.HttpContext;

/** An HttpContext as the files of an app. */
final class ContextResources implements AppResources {
    private final HttpContext context;

    ContextResources(HttpContext context) {
        this.context = context;
    }

    @Override
    public @Nullable Path root() {
        return null;
    }

    @Override
    public @Nullable URL find(String path) {
        return context.getResource(path);
    }

    @Override
    public Set<String> list(String folder) {
        return Set.of();
    }

    @Override
    public @Nullable String mimeType(String path) {
        return context.getMimeType(path);
    }
}
