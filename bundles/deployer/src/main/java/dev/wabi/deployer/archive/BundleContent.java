package dev.wabi.deployer.archive;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.osgi.framework.Bundle;

/** The entries of a bundle. Of equal names the first wins, as with {@code findEntries}. */
public final class BundleContent implements Content {
    private final Map<String, URL> entries = new LinkedHashMap<>();

    public BundleContent(Bundle bundle, boolean withFragments, ArchiveLimits limits) throws IOException {
        // One pass over the entries: getEntryPaths would make one for each folder.
        Enumeration<URL> found = bundle.findEntries("/", null, true);
        while (found != null && found.hasMoreElements()) {
            URL url = found.nextElement();
            // The URL holds the name unescaped, so a part of the name can look like a query or a fragment.
            String path = url.getRef() == null ? url.getFile() : url.getFile() + "#" + url.getRef();
            if (withFragments || bundle.getEntry(path) != null) {
                entries.putIfAbsent(EntryNames.normalise(path), url);
                limits.checkEntries(entries.size());
            }
        }
        entries.remove("");
    }

    @Override
    public Set<String> names() {
        return entries.keySet();
    }

    @Override
    public InputStream open(String name) throws IOException {
        return requireNonNull(entries.get(name)).openStream();
    }
}
