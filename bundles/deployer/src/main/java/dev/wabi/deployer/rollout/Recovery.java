package dev.wabi.deployer.rollout;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.loading.Unpacker;
import dev.wabi.deployer.store.AppRecord;
import dev.wabi.deployer.store.AppStore;
import dev.wabi.deployer.store.ArchiveCheck;
import dev.wabi.deployer.store.StoredVersion;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Disk;
import dev.wabi.deployer.support.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the framework agree with the records at a start, whatever a crash or a power cut has left. */
public final class Recovery {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    private final BundleContext context;
    private final InstalledApps apps;
    private final Rollout rollout;
    private final BundleInstaller bundles;
    private final Converter converter;
    private final Unpacker unpacker;

    public Recovery(
            BundleContext context,
            InstalledApps apps,
            Rollout rollout,
            BundleInstaller bundles,
            Converter converter,
            Unpacker unpacker) {
        this.context = context;
        this.apps = apps;
        this.rollout = rollout;
        this.bundles = bundles;
        this.converter = converter;
        this.unpacker = unpacker;
    }

    /** No app has started yet. */
    public void run(boolean afterUncleanEnd) throws IOException {
        uninstallStrays(readRecords());
        if (afterUncleanEnd) {
            unpacker.distrustAll();
        }
        // All are set aside before any is installed, since a new bundle may get the id that names another's folder.
        Map<InstalledApp, Path> filesOfLost = new LinkedHashMap<>();
        for (InstalledApp app : apps.all()) {
            StoredVersion current = app.record().current();
            Bundle bundle = app.bundle();
            if (current != null && (bundle == null || (afterUncleanEnd && isDamaged(app, current, bundle)))) {
                filesOfLost.put(app, unpacker.setAside(app.store.location(current.number()), current.bundleTime()));
                bundles.uninstall(bundle);
            } else if (bundle != null && !Bundles.isReady(bundle) && isToStart(bundle, afterUncleanEnd)) {
                bundles.tryStart(bundle);
            }
        }
        for (Map.Entry<InstalledApp, Path> lost : filesOfLost.entrySet()) {
            if (restore(lost.getKey())) {
                unpacker.adopt(lost.getValue(), requireNonNull(lost.getKey().bundle()));
            } else if (Files.exists(lost.getValue())) {
                LOG.warn("The files of the version that was lost are kept in {}", lost.getValue());
            }
        }
        unpacker.sweep(context);
    }

    /** @return the ids of the stores that must be left alone */
    private Set<String> readRecords() throws IOException {
        Set<String> unreadable = new HashSet<>();
        for (Path folder : Disk.list(apps.root())) {
            try {
                AppStore store = read(folder);
                store.tidy();
                AppRecord.Followed followed = store.record().followed();
                if (!store.record().isEmpty()) {
                    apps.add(store).followedFile = followed == null ? null : converter.fileOf(followed.source());
                }
            } catch (IOException | InvalidPathException e) {
                unreadable.add(String.valueOf(folder.getFileName()));
                LOG.error("An installed app is left as it is: {}", e.getMessage());
            }
        }
        return unreadable;
    }

    /** A damaged record is made anew from the newest whole archive, and the file of its name in the deploy folder. */
    private AppStore read(Path folder) throws IOException {
        try {
            return AppStore.read(folder);
        } catch (Disk.DamagedException e) {
            Path archive = Disk.list(folder).stream()
                    .filter(file -> String.valueOf(file.getFileName()).matches("\\d{1,9}\\.jar"))
                    .filter(ArchiveCheck::isWhole)
                    .max(Comparator.comparingInt(Recovery::numberOf))
                    .orElse(null);
            if (archive == null) {
                LOG.error("{}, and no version is stored beside it", e.getMessage());
                return new AppStore(folder, AppRecord.empty(""));
            }
            Path file = apps.deployFolder().resolve(String.valueOf(folder.getFileName()));
            String source = converter.nameOf(file);
            StoredVersion version = StoredVersion.notInstalled(numberOf(archive), source);
            AppStore store = new AppStore(folder, AppRecord.empty("").serving("", version, null, null));
            Bundle bundle = context.getBundle(store.location(version.number()));
            String notice = "Its record was damaged, and was made anew from the newest stored version";
            LOG.error("{}: {}", folder, notice);
            store.saveOrRemember(AppRecord.empty("")
                    .following(Files.exists(file) ? new AppRecord.Followed(source, "") : null)
                    .serving(
                            converter.contextPathOf(archive),
                            bundle == null ? version : StoredVersion.of(version.number(), bundle, source),
                            null,
                            null)
                    .noting(notice));
            return store;
        }
    }

    private static int numberOf(Path archive) {
        return Integer.parseInt(String.valueOf(archive.getFileName()).replace(".jar", ""));
    }

    /** Those that a swap which was cut short had not yet recorded, or not yet removed. */
    private void uninstallStrays(Set<String> unreadable) {
        Set<String> replaced = apps.all().stream()
                .flatMap(app -> Stream.ofNullable(app.record().replaced()))
                .collect(Collectors.toSet());
        for (Bundle bundle : context.getBundles()) {
            String id = AppStore.idIn(bundle.getLocation());
            boolean stray = id != null && !unreadable.contains(id) && apps.ownerOf(bundle) == null;
            if (stray || replaced.contains(AppRecord.identify(bundle))) {
                bundles.uninstall(bundle);
            }
        }
    }

    /** The archive was synced and the framework's copy was not, so the archive is believed if they differ. */
    private static boolean isDamaged(InstalledApp app, StoredVersion current, Bundle bundle) {
        return !app.isUpdatedByHand() && !ArchiveCheck.isCopyOf(app.store.archive(current.number()), bundle);
    }

    /** The framework does not know to start a bundle whose first start was cut short. */
    private boolean isToStart(Bundle bundle, boolean afterUncleanEnd) {
        boolean mayBeCutShort = afterUncleanEnd || Bundles.header(bundle, Constants.BUNDLE_ACTIVATOR) != null;
        return Bundles.isMeantToRun(bundle)
                || (mayBeCutShort && unpacker.lastRun(bundle).isEmpty());
    }

    /**
     * Installs the stored version again; failing that its source, and failing that the version before.
     *
     * @return whether the app has the same content as before
     */
    private boolean restore(InstalledApp app) {
        AppRecord record = app.record();
        StoredVersion lost = requireNonNull(record.current());
        String path = record.contextPath();
        Failure failure = attempt(app, DeployRequest.ofStored(DeployRequest.Kind.RESTORE, path));
        if (failure == null) {
            return true;
        }
        String reason = "Version " + lost.label() + " cannot be restored. " + failure.reason();
        LOG.error("{}: {}", ContextPaths.display(path), reason);
        Path source = converter.fileOf(lost.source());
        DeployRequest fromSource = DeployRequest.ofFile(DeployRequest.Kind.FOLLOWED_FILE, path, source, null);
        // The source has moved on if a later version has come from it.
        boolean movedOn = record.rejected() != null
                && record.rejected().version().source().equals(lost.source());
        if (!movedOn
                && Files.exists(source)
                && attempt(app, fromSource.again(reason + ". It was made again from " + lost.source())) == null) {
            return source.toFile().lastModified() <= lost.installed().toEpochMilli();
        }
        DeployRequest rollback = DeployRequest.ofStored(DeployRequest.Kind.ROLLBACK, path);
        if (attempt(app, rollback.again(reason + ". The version before serves")) != null) {
            app.store.saveOrRemember(app.record().noting(reason));
        }
        return false;
    }

    private @Nullable Failure attempt(InstalledApp app, DeployRequest request) {
        return Failure.from(() -> rollout.attempt(app, request));
    }
}
