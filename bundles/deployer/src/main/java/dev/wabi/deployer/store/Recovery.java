package dev.wabi.deployer.store;

import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the installed apps at a start. */
final class Recovery {
    private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);

    private Recovery() {}

    /** Reads the shelves, and uninstalls the bundles that a swap which was cut short had not yet adopted or removed. */
    static List<Shelf> shelves(Toolbox tools, Path root) throws IOException {
        List<Shelf> shelves = new ArrayList<>();
        Set<String> unreadable = new HashSet<>();
        Set<String> current = new HashSet<>();
        Set<String> replaced = new HashSet<>();
        for (Path folder : Disk.list(root)) {
            try {
                Shelf shelf = Shelf.read(folder);
                shelves.add(shelf);
                Optional.ofNullable(shelf.currentLocation()).ifPresent(current::add);
                Optional.ofNullable(shelf.ledger().replaced()).ifPresent(replaced::add);
            } catch (IOException e) {
                unreadable.add(String.valueOf(folder.getFileName()));
                LOG.error("An installed app is left as it is: {}", e.getMessage());
            }
        }
        for (Bundle bundle : tools.context().getBundles()) {
            String id = Shelf.idIn(bundle.getLocation());
            boolean stray = id != null && !unreadable.contains(id) && !current.contains(bundle.getLocation());
            if (stray || replaced.contains(Ledger.identify(bundle))) {
                tools.installer().uninstall(bundle);
            }
        }
        return shelves;
    }
}
