package dev.wabi.deployer.store;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.AppState;
import dev.wabi.api.runtime.DeployException;
import dev.wabi.api.runtime.Leak;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.deployer.archive.WebPaths;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.support.SerialQueue;
import dev.wabi.deployer.support.Threads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** The service behind the {@code web:} commands. */
public final class DefaultWebRuntime implements WebRuntime {
    private final Toolbox tools;
    private final Installations installations;
    private final Snapshots snapshots;

    public DefaultWebRuntime(Toolbox tools, Installations installations) {
        this.tools = tools;
        this.installations = installations;
        this.snapshots = new Snapshots(tools, installations);
    }

    @Override
    public List<AppSnapshot> apps() {
        return snapshots.all();
    }

    @Override
    public AppSnapshot deploy(Path file, @Nullable String contextPath) throws DeployException {
        Path source = file.toAbsolutePath().normalize();
        return operate(() -> {
            if (!Files.exists(source)) {
                throw new Failure("There is no file " + source);
            }
            String path = contextPath != null ? ContextPaths.parse(contextPath) : pathOf(source);
            if (!WebPaths.isValid(path)) {
                throw new Failure(WebPaths.complaint(path));
            }
            Plan plan = installations.plan(source, path);
            return outcome(plan.run(), plan.installation());
        });
    }

    @Override
    public void undeploy(String contextPath) throws DeployException {
        operate(() -> {
            AppSnapshot app = find(contextPath);
            Bundle bundle = tools.context().getBundle(app.bundleId());
            Installation installation = installationOf(app);
            if (installation != null) {
                Failure.await(installations.undeploy(installation));
            } else {
                tools.installer().uninstall(bundle);
            }
            if (bundle != null && bundle.getState() != Bundle.UNINSTALLED) {
                throw new Failure(Bundles.describe(bundle) + " does not stop; the log has the reason");
            }
            return true;
        });
    }

    @Override
    public AppSnapshot rollback(String contextPath) throws DeployException {
        return operate(() -> {
            Installation installation = installationOf(find(contextPath));
            if (installation == null) {
                throw new Failure(ContextPaths.display(contextPath)
                        + " was installed as a bundle, so no earlier version is kept");
            }
            return outcome(installation.rollback(), installation);
        });
    }

    @Override
    public List<Leak> leaks() {
        return tools.extender().leaks();
    }

    private <T> T operate(SerialQueue.Job<T> operation) throws DeployException {
        try {
            if (!tools.slots().awaitContainer(Duration.ofSeconds(10))) {
                throw Failure.postponed();
            }
            return operation.run();
        } catch (Failure failure) {
            // Without the cause: a console keeps its last exception, and the app's classes with it.
            throw new DeployException(failure.reason());
        }
    }

    private AppSnapshot outcome(CompletableFuture<?> change, Installation installation) throws Failure {
        if (!Threads.await(
                change,
                tools.timeouts().start().multipliedBy(2).plus(tools.timeouts().wholeStop()))) {
            throw new Failure("The deploy is still under way; web:list shows its outcome");
        }
        Failure.await(change);
        AppSnapshot app = snapshots.of(installation);
        if (app == null) {
            throw new Failure("It was undeployed while it started");
        }
        if (app.state() == AppState.FAILED || app.state() == AppState.STOPPED) {
            throw new Failure(Objects.requireNonNullElse(app.problem(), "It was stopped while it started"));
        }
        return app;
    }

    private String pathOf(Path source) throws Failure {
        try {
            return tools.converter().contextPathOf(source);
        } catch (IOException e) {
            throw Failure.of(source + " cannot be deployed", e);
        }
    }

    private AppSnapshot find(String contextPath) throws Failure {
        String path = ContextPaths.parse(contextPath);
        return apps().stream()
                .filter(app -> app.contextPath().equals(path))
                .findFirst()
                .orElseThrow(() -> new Failure("There is no app at " + ContextPaths.display(path)));
    }

    private @Nullable Installation installationOf(AppSnapshot app) {
        Bundle bundle = tools.context().getBundle(app.bundleId());
        return bundle != null
                ? installations.current(bundle)
                : installations
                        .at(app.contextPath())
                        .filter(installation -> installation.shelf().ledger().rejected() != null)
                        .findFirst()
                        .orElse(null);
    }
}
