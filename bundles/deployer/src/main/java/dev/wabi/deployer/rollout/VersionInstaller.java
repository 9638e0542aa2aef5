package dev.wabi.deployer.rollout;

import static java.util.Objects.requireNonNull;

import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.archive.Fingerprints;
import dev.wabi.deployer.archive.Manifests;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.store.AppRecord;
import dev.wabi.deployer.store.AppStore;
import dev.wabi.deployer.store.ArchiveCheck;
import dev.wabi.deployer.store.StoredVersion;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** Makes a stored archive and an installed bundle of what a request names. None of its code runs. */
public final class VersionInstaller {
    /** A version whose bundle is installed but not started, and which the app's record does not name yet. */
    record Candidate(StoredVersion version, String contextPath, Bundle bundle) {}

    private final Converter converter;
    private final BundleInstaller bundles;

    public VersionInstaller(Converter converter, BundleInstaller bundles) {
        this.converter = converter;
        this.bundles = bundles;
    }

    /** @param beside the bundle that runs meanwhile */
    Candidate install(InstalledApp app, DeployRequest request, int number, @Nullable Bundle beside) throws Failure {
        Path file = request.file();
        if (file != null) {
            requireUnchanged(request);
            Bundle bundle = convert(file, request.contextPath(), app.store, number, beside);
            return new Candidate(
                    StoredVersion.of(number, bundle, converter.nameOf(file)), request.contextPath(), bundle);
        }
        StoredVersion stored = request.kind() == DeployRequest.Kind.RESTORE
                ? requireNonNull(app.record().current())
                : app.earlierVersions().findFirst().orElseThrow();
        // Under a new number, since its old bundle may still be draining.
        Path archive = app.store.archive(stored.number());
        if (!ArchiveCheck.isWhole(archive)) {
            throw new Failure("The stored archive of version " + stored.label() + " is damaged");
        }
        try {
            Files.copy(archive, app.store.archive(number), StandardCopyOption.REPLACE_EXISTING);
        } catch (IOException e) {
            throw Failure.of("The stored version cannot be copied", e);
        }
        Bundle bundle = bundles.install(app.store.location(number), app.store.archive(number));
        String path = Objects.requireNonNullElse(WebPaths.of(bundle), request.contextPath());
        return new Candidate(stored.reinstalled(number, bundle), path, bundle);
    }

    /** What a followed file's request leaves in the record, whatever comes of it. */
    AppRecord following(AppRecord record, DeployRequest request) {
        return request.file() == null || request.fingerprint() == null
                ? record
                : record.following(new AppRecord.Followed(sourceOf(request), request.fingerprint()));
    }

    String sourceOf(DeployRequest request) {
        return request.file() == null ? "a stored version" : converter.nameOf(request.file());
    }

    void requireUnchanged(DeployRequest request) throws Failure {
        Path file = request.file();
        String meant = request.fingerprint();
        if (file != null && meant != null && !meant.equals(Fingerprints.of(file, converter.limits()))) {
            throw new Failure(Failure.Kind.POSTPONED, file + " changed while it was read", null);
        }
    }

    /** The version that a rollback would return to. The stored one will not do if it was installed or updated by hand. */
    StoredVersion keepForRollback(InstalledApp app, Bundle old) throws Failure {
        StoredVersion own = old.equals(app.bundle()) ? app.record().current() : null;
        if (own != null && !app.isUpdatedByHand()) {
            return own;
        }
        int number = app.store.nextNumber();
        try {
            converter.writeBundle(old, app.store.archive(number));
        } catch (IOException e) {
            throw Failure.of("The present version cannot be kept for a rollback", e);
        }
        return own != null ? own.reinstalled(number, old) : StoredVersion.of(number, old, old.getLocation());
    }

    /** Writes what Gogo's {@code update} installs: the source again, or the stored version if that is gone. */
    public void writeUpdate(InstalledApps apps, @Nullable Bundle bundle, Path target) throws IOException {
        InstalledApp app = bundle == null ? null : apps.ownerOf(bundle);
        StoredVersion current = app == null ? null : app.record().current();
        if (bundle == null || app == null || current == null) {
            throw new IOException("it is not the present version of an app");
        }
        Path source = converter.fileOf(current.source());
        if (Files.exists(source)) {
            converter.writeApp(source, app.record().contextPath(), Bundles.header(bundle, Manifests.NOTE), target);
        } else {
            Files.copy(app.store.archive(current.number()), target, StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** A WAR that is also a bundle, but cannot run as one here, runs as a WAR. */
    private Bundle convert(Path file, String path, AppStore store, int number, @Nullable Bundle beside) throws Failure {
        try {
            if (!WebPaths.isValid(path)) {
                throw new IOException(WebPaths.complaint(path));
            }
            boolean couldBeWar = converter.writeApp(file, path, null, store.archive(number));
            Bundle bundle = bundles.install(store.location(number), store.archive(number));
            Failure asBundle = couldBeWar ? Failure.from(() -> bundles.resolve(bundle, beside)) : null;
            if (asBundle == null) {
                return bundle;
            }
            bundles.uninstall(bundle);
            String note = "It runs as a plain WAR, since it cannot run as a bundle. " + asBundle.reason();
            converter.writeApp(file, path, note, store.archive(number));
            return bundles.install(store.location(number), store.archive(number));
        } catch (IOException e) {
            throw Failure.of(converter.nameOf(file) + " cannot be deployed", e);
        }
    }
}
