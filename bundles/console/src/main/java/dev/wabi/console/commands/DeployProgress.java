package dev.wabi.console.commands;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.log.PrintableText;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.AppVersion;
import dev.wabi.api.runtime.WebRuntime;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Says how far one {@code web:deploy} has come. */
final class DeployProgress {
    private final WebRuntime runtime;
    private final Path file;
    private volatile @Nullable String contextPath;
    private volatile boolean deployed;

    /** @param contextPath null if it is left to the manifest or the file's name */
    DeployProgress(WebRuntime runtime, Path file, @Nullable String contextPath) {
        this.runtime = runtime;
        this.file = file;
        this.contextPath = contextPath;
    }

    void deployed(AppSnapshot app) {
        contextPath = app.contextPath();
        deployed = true;
    }

    String describe() {
        String path = contextPath;
        Optional<AppSnapshot> app = path != null
                ? runtime.app(path)
                : runtime.apps().stream().filter(this::startsFromFile).findFirst();
        return PrintableText.of(app.flatMap(this::phase).orElse("Reading " + file.getFileName()));
    }

    private Optional<String> phase(AppSnapshot app) {
        String path = ContextPaths.display(app.contextPath());
        if (deployed) {
            Instant end = app.probationEnds();
            long left = end == null ? 0 : Duration.between(Instant.now(), end).toSeconds();
            return Optional.of(path + " serves, on probation for " + Math.max(left, 0) + " s more");
        } else if (has(app, "starting")) {
            return Optional.of("Starting " + path + (has(app, "serving") ? ", while the old version serves" : ""));
        }
        return has(app, "draining") ? Optional.of("Stopping the old version of " + path) : Optional.empty();
    }

    private boolean startsFromFile(AppSnapshot app) {
        return app.versions().stream()
                .anyMatch(version -> version.role().equals("starting")
                        && version.source().endsWith(String.valueOf(file.getFileName())));
    }

    private static boolean has(AppSnapshot app, String role) {
        return app.versions().stream().map(AppVersion::role).anyMatch(role::equals);
    }
}
