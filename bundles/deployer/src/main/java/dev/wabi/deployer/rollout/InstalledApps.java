package dev.wabi.deployer.rollout;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.store.AppRecord;
import dev.wabi.deployer.store.AppStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** Finds the installed app that a file, a path or a bundle belongs to, and makes one where there is none. */
public final class InstalledApps {
    private static final int MAX_ID_LENGTH = 60;

    private final BundleContext context;
    private final Path root;
    private final Path deployFolder;
    private final Map<String, InstalledApp> byId = new ConcurrentHashMap<>();

    public InstalledApps(BundleContext context, Path root, Path deployFolder) {
        this.context = context;
        this.root = root;
        this.deployFolder = deployFolder;
    }

    public Collection<InstalledApp> all() {
        return byId.values();
    }

    public Map<Path, InstalledApp> byFollowedFile() {
        Map<Path, InstalledApp> followed = new HashMap<>();
        all().forEach(app -> Optional.ofNullable(app.followedFile).ifPresent(file -> followed.put(file, app)));
        return followed;
    }

    /** The app that is to follow a new file: one at its path that follows none, or a new one. */
    public synchronized InstalledApp follow(Path file, String contextPath) {
        InstalledApp app = at(contextPath)
                .filter(unfollowed -> unfollowed.followedFile == null)
                .findFirst()
                .orElseGet(() -> create(String.valueOf(file.getFileName()), contextPath));
        app.followedFile = file;
        return app;
    }

    /** The app that {@code web:deploy} updates: the one that has the path, else any that is there, else a new one. */
    synchronized InstalledApp forCommand(String contextPath, @Nullable Bundle holder) {
        return Optional.ofNullable(holder)
                .map(this::ownerOf)
                .or(() -> at(contextPath)
                        .min(Comparator.comparing(app -> app.record().isEmpty())))
                .orElseGet(() -> create(ContextPaths.fileName(contextPath), contextPath));
    }

    /** Lets an app follow a folder that a command names, unless the deploy folder or another app has a say. */
    synchronized boolean tryToFollow(InstalledApp app, Path folder) {
        boolean may = Files.isDirectory(folder)
                && !isInDeployFolder(folder)
                && !isInDeployFolder(app.followedFile)
                && byFollowedFile().getOrDefault(folder, app).equals(app);
        if (may) {
            app.followedFile = folder;
        }
        return may;
    }

    /** The app whose current version this bundle is, or null. */
    @Nullable
    InstalledApp ownerOf(Bundle bundle) {
        InstalledApp app = byId.get(Objects.requireNonNullElse(AppStore.idIn(bundle.getLocation()), ""));
        return app != null && bundle.getLocation().equals(app.store.currentLocation()) ? app : null;
    }

    Stream<InstalledApp> at(String contextPath) {
        return all().stream().filter(app -> app.record().contextPath().equals(contextPath));
    }

    public boolean isInDeployFolder(@Nullable Path file) {
        return file != null && deployFolder.equals(file.getParent());
    }

    Path root() {
        return root;
    }

    Path deployFolder() {
        return deployFolder;
    }

    InstalledApp add(AppStore store) {
        InstalledApp app = new InstalledApp(context, store);
        byId.put(store.id(), app);
        return app;
    }

    synchronized void forgetIfUnused(InstalledApp app) {
        if (app.record().isEmpty() && app.followedFile == null && app.requests.isEmpty()) {
            byId.remove(app.store.id(), app);
        }
    }

    private InstalledApp create(String name, String contextPath) {
        String safe = name.replaceAll("[^\\w.-]|^\\.", "_");
        String stem = safe.substring(0, Math.min(safe.length(), MAX_ID_LENGTH));
        String id = stem;
        for (int i = 2; byId.containsKey(id) || Files.exists(root.resolve(id)); i++) {
            id = stem + "-" + i;
        }
        return add(new AppStore(root.resolve(id), AppRecord.empty(contextPath)));
    }
}
