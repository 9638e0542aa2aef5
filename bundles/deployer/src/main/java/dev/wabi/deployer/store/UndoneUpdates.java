package dev.wabi.deployer.store;

import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Why bundles with plugins are back at the content before their last update. The next update ends each entry. */
public final class UndoneUpdates {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");
    private static final String LACKING = ".lacking";

    private final BundleContext context;
    private final Path file;
    private final Map<String, String> entries = new ConcurrentHashMap<>();

    public UndoneUpdates(BundleContext context, Path file) {
        this.context = context;
        this.file = file;
        try {
            entries.putAll(Disk.load(file));
        } catch (IOException e) {
            LOG.warn("Wabi forgets which updates of plugins it has undone: {}", e.getMessage());
        }
    }

    /** @param lacking whether the new content needed a bundle that may yet come */
    public synchronized void add(Bundle restored, String reason, boolean lacking) {
        Set<String> present =
                Stream.of(context.getBundles()).map(UndoneUpdates::keyOf).collect(Collectors.toSet());
        entries.keySet().removeIf(key -> !present.contains(key.replace(LACKING, "")));
        entries.put(keyOf(restored), reason);
        entries.put(keyOf(restored) + LACKING, Boolean.toString(lacking));
        try {
            Disk.store(file, entries);
        } catch (IOException e) {
            LOG.error("Cannot write {}: {}", file, e.toString());
        }
    }

    public Optional<String> reasonFor(Bundle bundle) {
        return Optional.ofNullable(entries.get(keyOf(bundle)));
    }

    public boolean wasLacking(Bundle bundle) {
        return Boolean.parseBoolean(entries.get(keyOf(bundle) + LACKING));
    }

    private static String keyOf(Bundle bundle) {
        return bundle.getBundleId() + "." + bundle.getLastModified();
    }
}
