package dev.wabi.httpservice;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppEngine;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.app.RunningApp;
import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.api.session.SessionFate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import javax.servlet.ServletException;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.service.http.HttpContext;

/** One app, and so one ServletContext, for each HttpContext object, for as long as an alias uses it. */
final class ContextApps {
    private static final class Shared {
        final CompletableFuture<RunningApp> app = new CompletableFuture<>();
        int users;
    }

    private final AppEngine engine;
    private final Path workFolders;
    private final IdentityHashMap<HttpContext, Shared> byContext = new IdentityHashMap<>();

    ContextApps(AppEngine engine, Path workFolders) {
        this.engine = engine;
        this.workFolders = workFolders;
    }

    /** Each call is paired with one of {@link #release}, even if it throws. */
    RunningApp acquire(Bundle owner, HttpContext context) throws ServletException {
        Shared shared;
        boolean first;
        synchronized (byContext) {
            shared = byContext.computeIfAbsent(context, key -> new Shared());
            first = shared.users++ == 0;
        }
        if (first) {
            try {
                shared.app.complete(engine.start(definition(owner, context)));
            } catch (AppStartException | IOException | RuntimeException failure) {
                shared.app.completeExceptionally(failure);
            }
        }
        try {
            return shared.app.join();
        } catch (CompletionException failure) {
            throw new ServletException("The servlet context cannot start: " + failure.getMessage(), failure.getCause());
        }
    }

    void release(HttpContext context) {
        Shared shared;
        synchronized (byContext) {
            shared = requireNonNull(byContext.get(context));
            if (--shared.users > 0) {
                return;
            }
            byContext.remove(context);
        }
        if (!shared.app.isCompletedExceptionally()) {
            shared.app.join().stop(SessionFate.END);
        }
    }

    private AppDefinition definition(Bundle owner, HttpContext context) throws IOException {
        return new AppDefinition(
                "",
                owner,
                WebDescriptor.EMPTY,
                owner.adapt(BundleWiring.class).getClassLoader(),
                new ContextResources(context),
                Files.createDirectories(workFolders.resolve(Long.toString(owner.getBundleId()))),
                AppSettings.NONE,
                Map.of());
    }
}
