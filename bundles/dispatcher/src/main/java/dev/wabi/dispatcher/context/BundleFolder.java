package dev.wabi.dispatcher.context;

import dev.wabi.api.descriptor.UrlPattern;
import dev.wabi.dispatcher.mapping.HiddenFolders;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** A folder of a plugin's bundle, as it appears among an app's files. Under a prefix, what the star matches is sought. */
public final class BundleFolder {
    private final Bundle bundle;
    private final String root;
    private final List<UrlPattern> patterns;

    public BundleFolder(Bundle bundle, String folder, List<String> patterns) {
        this.bundle = bundle;
        this.root = ("/" + folder).replaceAll("/+", "/").replaceAll("/$", "");
        this.patterns = patterns.stream().map(UrlPattern::parse).toList();
    }

    /** Null for a folder. */
    public @Nullable URL file(String path) {
        return entriesFor(path)
                .filter(entry -> !entry.endsWith("/") && find(entry + "/") == null)
                .map(this::find)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    public boolean isFolder(String path) {
        return entriesFor(path).anyMatch(this::hasChildren);
    }

    /** @param folder ends in a slash, as do the folders in the result */
    Stream<String> list(String folder) {
        Stream<String> waysIn = patterns.stream()
                .filter(pattern -> pattern.kind() == UrlPattern.Kind.PREFIX)
                .map(pattern -> pattern.stem() + "/")
                .filter(stem -> stem.startsWith(folder) && !stem.equals(folder))
                .map(stem -> stem.substring(0, stem.indexOf('/', folder.length()) + 1));
        Stream<String> children = entriesFor(folder)
                .flatMap(entry -> childrenOf(entry).map(child -> folder + ("/" + child).substring(entry.length())))
                .filter(path -> entriesFor(path).findAny().isPresent());
        return Stream.concat(waysIn, children);
    }

    private Stream<String> entriesFor(String path) {
        return patterns.stream()
                .filter(pattern -> pattern.kind() == UrlPattern.Kind.DEFAULT || pattern.matches(path))
                .map(pattern -> pattern.kind() == UrlPattern.Kind.PREFIX
                        ? path.substring(pattern.stem().length())
                        : path)
                .filter(below -> !HiddenFolders.cover(below))
                .map(below -> root + below);
    }

    private boolean hasChildren(String entry) {
        return childrenOf(entry).findAny().isPresent();
    }

    private Stream<String> childrenOf(String entry) {
        Enumeration<String> children =
                bundle.getState() == Bundle.UNINSTALLED ? null : bundle.getEntryPaths(entry.isEmpty() ? "/" : entry);
        return children == null ? Stream.empty() : Collections.list(children).stream();
    }

    private @Nullable URL find(String entry) {
        return bundle.getState() == Bundle.UNINSTALLED ? null : bundle.getEntry(entry);
    }
}
