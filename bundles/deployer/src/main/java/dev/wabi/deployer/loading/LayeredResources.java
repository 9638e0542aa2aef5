package dev.wabi.deployer.loading;

import dev.wabi.api.app.AppResources;
import java.net.URL;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An app's own files, and behind them those that its jars have in {@code META-INF/resources}. */
record LayeredResources(AppResources own, AppResources ofJars) implements AppResources {
    @Override
    public @Nullable Path root() {
        return own.root();
    }

    @Override
    public @Nullable Path jarResourcesRoot() {
        return ofJars.root();
    }

    @Override
    public boolean editable() {
        return own.editable();
    }

    @Override
    public @Nullable URL find(String path) {
        URL found = own.find(path);
        return found != null ? found : ofJars.find(path);
    }

    @Override
    public Set<String> list(String folder) {
        Set<String> paths = new TreeSet<>(own.list(folder));
        paths.addAll(ofJars.list(folder));
        return paths;
    }
}
