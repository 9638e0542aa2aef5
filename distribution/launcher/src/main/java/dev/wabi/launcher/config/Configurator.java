package dev.wabi.launcher.config;

import dev.wabi.launcher.files.Failures;
import dev.wabi.launcher.files.Folders;
import dev.wabi.launcher.files.Ledger;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * Keeps Config Admin in step with the settings and the files in etc/. A ledger tells the configurations made here from
 * those that other bundles make, so that one whose file or {@code --set} is gone is deleted, also in a later run.
 */
public final class Configurator {
    private static final Logger LOG = Logger.getLogger("dev.wabi.launcher");

    private final Supplier<@Nullable ConfigurationAdmin> admin;
    private final EtcFolder etc;
    private final Map<String, Map<String, Object>> settings;
    private final Ledger ledger;
    private final Map<String, String> stampsByPid = new HashMap<>();

    public Configurator(
            Supplier<@Nullable ConfigurationAdmin> admin,
            EtcFolder etc,
            Map<String, Map<String, Object>> settings,
            Ledger ledger) {
        this.admin = admin;
        this.etc = etc;
        this.settings = settings;
        this.ledger = ledger;
    }

    /** Applies everything, and refuses a bad file. */
    public synchronized void start() throws IOException, UsageException {
        ConfigurationAdmin service = admin.get();
        if (service == null) {
            throw new IOException("the installation is damaged: Config Admin did not start");
        }
        Map<String, Path> files = etc.filesByPid();
        claim(service, files.keySet());
        for (Map.Entry<String, Map<String, Object>> configuration : settings.entrySet()) {
            find(service, configuration.getKey()).updateIfDifferent(new Hashtable<>(configuration.getValue()));
        }
        for (Map.Entry<String, Path> file : files.entrySet()) {
            applyIfChanged(service, file.getKey(), file.getValue());
        }
    }

    /** Applies the files that have changed. A bad one is logged, and leaves its configuration as it was. */
    public synchronized void refresh() {
        ConfigurationAdmin service = admin.get();
        if (service == null) {
            return;
        }
        try {
            Map<String, Path> files = etc.filesByPid();
            if (!files.keySet().equals(stampsByPid.keySet())) {
                claim(service, files.keySet());
            }
            files.forEach((pid, file) -> refresh(service, pid, file));
        } catch (IOException | IllegalStateException e) {
            LOG.warning("Cannot apply etc/: " + Failures.describe(e));
        }
    }

    private void refresh(ConfigurationAdmin service, String pid, Path file) {
        try {
            if (applyIfChanged(service, pid, file)) {
                LOG.info("Read " + file);
            }
        } catch (IOException | UsageException e) {
            LOG.severe(Failures.describe(e) + "; the file is ignored until it changes");
        }
    }

    private boolean applyIfChanged(ConfigurationAdmin service, String pid, Path file)
            throws IOException, UsageException {
        String stamp = Folders.stamp(file);
        if (stamp.equals(stampsByPid.put(pid, stamp))) {
            return false;
        }
        Map<String, Object> values = etc.read(pid, file);
        return find(service, pid).updateIfDifferent(new Hashtable<>(values));
    }

    /** Deletes what no longer has a source, and notes the rest before it is made, in case of a crash. */
    private void claim(ConfigurationAdmin service, Set<String> filePids) throws IOException {
        Map<String, String> owned = new TreeMap<>();
        filePids.forEach(pid -> owned.put(pid, "file"));
        settings.keySet().forEach(pid -> owned.put(pid, "settings"));
        for (String pid : ledger.read().keySet()) {
            if (!owned.containsKey(pid)) {
                find(service, pid).delete();
                stampsByPid.remove(pid);
            }
        }
        ledger.write(owned);
    }

    private static Configuration find(ConfigurationAdmin service, String pid) throws IOException {
        int tilde = pid.indexOf('~');
        return tilde < 0
                ? service.getConfiguration(pid, "?")
                : service.getFactoryConfiguration(pid.substring(0, tilde), pid.substring(tilde + 1), "?");
    }
}
