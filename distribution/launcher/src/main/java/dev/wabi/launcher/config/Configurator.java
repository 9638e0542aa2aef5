package dev.wabi.launcher.config;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.launcher.files.Failures;
import dev.wabi.launcher.files.Folders;
import dev.wabi.launcher.files.StateFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * Keeps Config Admin in step with the settings and the files in etc/. A state file tells the configurations made here
 * from those that other bundles make, so that one whose file or {@code --set} is gone is deleted, also in a later run.
 */
public final class Configurator {
    private static final Logger LOG = Logger.getLogger("dev.wabi.launcher");
    /** The only key of an app whose settings are unknown. The deployer does not start such an app. */
    private static final String UNREADABLE = "wabi.unreadable";

    private static final String FROM_FILE = "file";

    private final List<EtcFolder> folders;
    private final Schema schema;
    private final Map<String, Map<String, Object>> settings;
    private final StateFile stateFile;
    private final Map<String, String> stampsByPid = new HashMap<>();
    /** The configurations that a file has given values in this run. */
    private final Set<String> lastGood = new HashSet<>();

    private Set<String> filePids = new TreeSet<>();
    private Set<String> problems = new HashSet<>();
    private Set<String> earlierProblems = Set.of();

    public Configurator(
            List<EtcFolder> folders, Schema schema, Map<String, Map<String, Object>> settings, StateFile stateFile) {
        this.folders = folders;
        this.schema = schema;
        this.settings = settings;
        this.stateFile = stateFile;
    }

    /** Applies everything. It refuses a folder that cannot be listed, and a bad file that is not an app's. */
    public synchronized void start(ConfigurationAdmin admin) throws IOException, UsageException {
        stateFile.read().forEach((pid, source) -> {
            if (source.equals(FROM_FILE)) {
                filePids.add(pid);
            }
        });
        Map<String, Path> files = new TreeMap<>();
        Set<String> pids = new TreeSet<>();
        for (EtcFolder folder : folders) {
            if (!folder.isMissing()) {
                files.putAll(list(folder));
            } else if (knownIn(folder).isEmpty()) {
                folder.create();
            } else {
                pids.addAll(knownIn(folder));
                refuseApps(admin, folder);
            }
        }
        pids.addAll(files.keySet());
        claim(admin, pids);
        for (Map.Entry<String, Map<String, Object>> configuration : settings.entrySet()) {
            update(admin, configuration.getKey(), configuration.getValue());
        }
        for (Map.Entry<String, Path> file : files.entrySet()) {
            if (file.getKey().startsWith(EtcFolder.APP_PREFIX)) {
                applyOrReport(admin, file.getKey(), file.getValue());
            } else {
                applyIfChanged(admin, file.getKey(), file.getValue());
            }
        }
    }

    /**
     * Applies the files that have changed. Each problem is logged once for as long as it lasts.
     *
     * @param contextPaths those of the running apps
     */
    public synchronized void refresh(ConfigurationAdmin admin, Collection<String> contextPaths) {
        earlierProblems = problems;
        problems = new HashSet<>();
        Map<String, Path> files = new TreeMap<>();
        Set<String> pids = new TreeSet<>();
        for (EtcFolder folder : folders) {
            try {
                files.putAll(list(folder));
            } catch (IOException e) {
                pids.addAll(knownIn(folder));
                report(Level.SEVERE, Failures.describe(e) + "; what was last read from that folder stays");
            }
        }
        pids.addAll(files.keySet());
        try {
            if (!pids.equals(filePids)) {
                claim(admin, pids);
            }
            for (Map.Entry<String, Path> file : files.entrySet()) {
                if (applyOrReport(admin, file.getKey(), file.getValue())) {
                    LOG.info("Read " + file.getValue());
                }
            }
        } catch (IOException | IllegalStateException e) {
            report(Level.WARNING, "Cannot apply etc/: " + Failures.describe(e));
        }
        reportOtherCase(files, contextPaths);
    }

    private Map<String, Path> list(EtcFolder folder) throws IOException {
        EtcFolder.Listing listing = folder.list();
        for (Path file : listing.misnamed()) {
            report(
                    Level.WARNING,
                    file + " is ignored: its name is not that of a settings file, NAME" + folder.suffix());
        }
        return listing.filesByPid();
    }

    private List<String> knownIn(EtcFolder folder) {
        return filePids.stream().filter(folder::isSourceOf).toList();
    }

    private void refuseApps(ConfigurationAdmin admin, EtcFolder missing) throws IOException {
        String reason = missing.path() + " is missing, and held settings in the last run;"
                + " put it back, or make an empty folder to go without them";
        report(Level.SEVERE, reason);
        for (String pid : knownIn(missing)) {
            if (pid.startsWith(EtcFolder.APP_PREFIX)) {
                update(admin, pid, Map.of(UNREADABLE, reason));
            }
        }
    }

    private void reportOtherCase(Map<String, Path> files, Collection<String> contextPaths) {
        Set<String> wanted = new TreeSet<>();
        contextPaths.forEach(path -> wanted.add(EtcFolder.APP_PREFIX + ContextPaths.fileName(path)));
        files.forEach((pid, file) -> {
            for (String other : wanted) {
                if (other.equalsIgnoreCase(pid) && !wanted.contains(pid)) {
                    String name = other.substring(EtcFolder.APP_PREFIX.length());
                    report(
                            Level.WARNING,
                            file + " is ignored: the settings of "
                                    + ContextPaths.display(ContextPaths.fromFileName(name)) + " belong in " + name
                                    + ".properties, in that letter case");
                }
            }
        });
    }

    private boolean applyOrReport(ConfigurationAdmin admin, String pid, Path file) throws IOException {
        try {
            return applyIfChanged(admin, pid, file);
        } catch (IOException | UsageException e) {
            String reason = Failures.describe(e);
            if (lastGood.contains(pid)) {
                report(Level.SEVERE, reason + "; the file's last good values stay");
            } else if (pid.startsWith(EtcFolder.APP_PREFIX)) {
                update(admin, pid, Map.of(UNREADABLE, reason));
                report(Level.SEVERE, reason + "; the app does not start until this is mended");
            } else {
                report(Level.SEVERE, reason + "; the file is ignored until this is mended");
            }
            return false;
        }
    }

    /** A bad file is tried each time, since mending its permissions changes no stamp. */
    private boolean applyIfChanged(ConfigurationAdmin admin, String pid, Path file) throws IOException, UsageException {
        String stamp = Folders.stamp(file);
        if (stamp.equals(stampsByPid.get(pid))) {
            return false;
        }
        stampsByPid.remove(pid);
        if (schema.declares(pid)) {
            throw new UsageException(file + ": Wabi's own settings belong in wabi.properties");
        }
        Map<String, Object> values = Setting.readConfiguration(file);
        boolean changed = update(admin, pid, values);
        stampsByPid.put(pid, stamp);
        // An editor empties a file before it writes it, and nothing is no value to fall back on.
        if (values.isEmpty()) {
            lastGood.remove(pid);
        } else {
            lastGood.add(pid);
        }
        return changed;
    }

    /** Deletes what no longer has a source, and notes the rest before it is made, in case of a crash. */
    private void claim(ConfigurationAdmin admin, Set<String> pids) throws IOException {
        Map<String, String> owned = new TreeMap<>();
        pids.forEach(pid -> owned.put(pid, FROM_FILE));
        settings.keySet().forEach(pid -> owned.put(pid, "settings"));
        for (String pid : stateFile.read().keySet()) {
            if (!owned.containsKey(pid)) {
                find(admin, pid).delete();
                stampsByPid.remove(pid);
                lastGood.remove(pid);
            }
        }
        stateFile.write(owned);
        filePids = pids;
    }

    private void report(Level level, String problem) {
        if (problems.add(problem) && !earlierProblems.contains(problem)) {
            LOG.log(level, problem);
        }
    }

    private static boolean update(ConfigurationAdmin admin, String pid, Map<String, Object> values) throws IOException {
        return find(admin, pid).updateIfDifferent(new Hashtable<>(values));
    }

    private static Configuration find(ConfigurationAdmin admin, String pid) throws IOException {
        int tilde = pid.indexOf('~');
        return tilde < 0
                ? admin.getConfiguration(pid, "?")
                : admin.getFactoryConfiguration(pid.substring(0, tilde), pid.substring(tilde + 1), "?");
    }
}
