package dev.wabi.deployer.store;

import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A file that is there for as long as the deployer runs, and so tells the next run of an unclean end. */
public record RunMarker(Path file) {
    private static final Logger LOG = LoggerFactory.getLogger(RunMarker.class);

    public boolean isLeftOver() {
        return Files.exists(file);
    }

    public void set() {
        try {
            Disk.store(file, Map.of());
            Disk.sync(file.resolveSibling(".."));
        } catch (IOException e) {
            LOG.warn("Cannot write {}, so a crash would go unnoticed at the next start: {}", file, e.toString());
        }
    }

    public void clear() {
        Disk.delete(file);
    }
}
