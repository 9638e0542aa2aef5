package dev.wabi.deployer;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The paths that a stopped deployer has left held in the router, so that the next one can free those that are gone. */
record HeldPaths(Path file) {
    private static final Logger LOG = LoggerFactory.getLogger(HeldPaths.class);
    private static final String KEY = "paths";

    void save(List<String> contextPaths) {
        try {
            Disk.store(
                    file,
                    Map.of(KEY, contextPaths.stream().map(ContextPaths::display).collect(Collectors.joining("\n"))));
        } catch (IOException e) {
            LOG.warn("Cannot write {}: {}", file, e.toString());
        }
    }

    List<String> take() {
        try {
            return Disk.load(file)
                    .getOrDefault(KEY, "")
                    .lines()
                    .map(ContextPaths::parse)
                    .toList();
        } catch (IOException e) {
            LOG.warn("Cannot read {}: {}", file, e.toString());
            return List.of();
        } finally {
            Disk.delete(file);
        }
    }
}
