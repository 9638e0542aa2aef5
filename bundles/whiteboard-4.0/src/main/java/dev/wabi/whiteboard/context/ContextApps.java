package dev.wabi.whiteboard.context;

import static java.util.Objects.requireNonNull;
import static org.osgi.service.http.runtime.dto.DTOConstants.FAILURE_REASON_SERVLET_CONTEXT_FAILURE;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppEngine;
import dev.wabi.api.app.AppResources;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.app.RunningApp;
import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.JspConfig;
import dev.wabi.api.descriptor.NamingConfig;
import dev.wabi.api.descriptor.SecurityConfig;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.whiteboard.service.Rejection;
import dev.wabi.whiteboard.service.Role;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.service.http.context.ServletContextHelper;

/** Starts the dispatcher's app behind a context. */
public record ContextApps(AppEngine engine, Path workFolders) {
    RunningApp start(Role.OfContext context, Bundle bundle, ServletContextHelper helper) throws Rejection {
        String name = requireNonNull(context.name());
        try {
            return engine.start(new AppDefinition(
                    context.path(),
                    bundle,
                    descriptor(context),
                    BundleView.loaderOf(bundle),
                    new HelperResources(helper),
                    Files.createDirectories(workFolders.resolve(name)),
                    // Contexts may share a path, where cookies of one name would overwrite each other.
                    new AppSettings(Map.of("cookieName", "JSESSIONID_" + name)),
                    Map.of()));
        } catch (AppStartException | IOException | RuntimeException failure) {
            throw new Rejection(
                    FAILURE_REASON_SERVLET_CONTEXT_FAILURE, "the context " + name + " cannot start", failure);
        }
    }

    private static WebDescriptor descriptor(Role.OfContext context) {
        return new WebDescriptor(
                "4.0",
                context.name(),
                false,
                true,
                context.initParams(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                null,
                Map.of(),
                List.of(),
                List.of(),
                Map.of(),
                JspConfig.NONE,
                SecurityConfig.NONE,
                NamingConfig.NONE);
    }

    /** For a ServletContext that is reached past its view, as a session's is. */
    private record HelperResources(ServletContextHelper helper) implements AppResources {
        @Override
        public @Nullable Path root() {
            return null;
        }

        @Override
        public @Nullable URL find(String path) {
            return helper.getResource(path);
        }

        @Override
        public Set<String> list(String folder) {
            return Set.of();
        }
    }
}
