package dev.wabi.deployer.rollout;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.event.AppEvent;
import dev.wabi.deployer.lifecycle.ContainerServices;
import dev.wabi.deployer.lifecycle.PathController;
import dev.wabi.deployer.lifecycle.PathControllers;
import dev.wabi.deployer.lifecycle.StartedApp;
import dev.wabi.deployer.probation.AnswerHistory;
import dev.wabi.deployer.probation.Probation;
import dev.wabi.deployer.store.AppRecord;
import dev.wabi.deployer.store.StoredVersion;
import dev.wabi.deployer.support.Failure;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts a version that has been swapped in on probation, and has it rolled back if it fails. */
final class ProbationWatch {
    private static final Logger LOG = LoggerFactory.getLogger("dev.wabi.deployer");

    private final PathControllers paths;

    /** @param outcome what became of a version that failed, once that is done; empty if it passed */
    record Trial(Instant end, CompletableFuture<Optional<String>> outcome) {}

    /** Carries out a request, in the app's queue. */
    interface Rollback {
        void run(DeployRequest request) throws Failure;
    }

    ProbationWatch(PathControllers paths) {
        this.paths = paths;
    }

    /** Called just before the switch. Without an old version that ran, there is nothing to compare with. */
    void begin(InstalledApp app, StartedApp next, @Nullable AnswerHistory before, Rollback rollback) {
        StoredVersion version = app.record().current();
        if (version == null || before == null || next.probation().duration().isZero()) {
            return;
        }
        Probation probation = new Probation(before, next.probation());
        PathController path = paths.at(app.record().contextPath());
        next.answers().undergo(probation, next.running(), () -> path.hold()::close);
        app.trial = new Trial(
                probation.end(),
                probation
                        .verdict()
                        .thenCompose(verdict -> verdict.isEmpty()
                                ? CompletableFuture.completedFuture(verdict)
                                : rollBack(app, version, verdict.get(), rollback)));
    }

    /** The rollback that Wabi had decided on when it last ended, if any. */
    static Optional<DeployRequest> unfinishedRollback(AppRecord record) {
        return Optional.ofNullable(record.rejected())
                .filter(rejected -> rejected.version().equals(record.current()))
                .map(rejected -> DeployRequest.ofStored(DeployRequest.Kind.ROLLBACK, record.contextPath())
                        .again("Version " + rejected.version().label() + " was rolled back, since "
                                + rejected.reason()));
    }

    /** Requests wait from this moment, so that no more of them fail while the version before starts. */
    private CompletableFuture<Optional<String>> rollBack(
            InstalledApp app, StoredVersion version, String reason, Rollback rollback) {
        PathController.Lease hold = paths.at(app.record().contextPath()).hold();
        return app.queue.submit(() -> {
            try (hold) {
                if (!condemn(app, version, reason)) {
                    return Optional.of("Version " + version.label() + " has been replaced, but " + reason);
                }
                DeployRequest request = unfinishedRollback(app.record()).orElseThrow();
                Failure failure = Failure.from(() -> rollback.run(request));
                if (failure == null) {
                    return Optional.ofNullable(request.notice());
                }
                String notice = "Version " + version.label() + " could not be rolled back, although " + reason;
                app.store.saveOrRemember(app.record().noting(notice));
                return Optional.of(notice + ". " + failure.reason());
            }
        });
    }

    /** Records the verdict first, so that a crash during the rollback does not bring this version back. */
    private boolean condemn(InstalledApp app, StoredVersion version, String reason) {
        Bundle bundle = app.bundle();
        ContainerServices container = paths.container();
        if (bundle == null || !version.equals(app.record().current())) {
            return false;
        }
        String path = app.record().contextPath();
        LOG.error("Version {} of {} is rolled back, since {}", version.label(), ContextPaths.display(path), reason);
        app.store.saveOrRemember(app.record().rejecting(new AppRecord.Rejected(version, reason, false)));
        app.rollbacks.incrementAndGet();
        if (container != null) {
            container.bus().publish(new AppEvent.LifeCycle(path, AppEvent.Phase.FAILED, bundle.getBundleId(), reason));
        }
        return true;
    }
}
