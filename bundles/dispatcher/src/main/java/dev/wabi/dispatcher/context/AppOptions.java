package dev.wabi.dispatcher.context;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.dispatcher.syntax.EncodedSlash;
import java.nio.charset.Charset;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One app's settings as plain values, since reading a {@link DispatcherConfig} converts each time.
 *
 * @param workers 0 if the app has the usual share
 */
public record AppOptions(
        int workers,
        int maxAsync,
        int maxFormBytes,
        int maxParameters,
        int maxParts,
        int maxPartHeaderBytes,
        boolean casualMultipart,
        int maxDispatchDepth,
        Duration pluginDrain,
        Charset queryEncoding,
        @Nullable String requestEncoding,
        @Nullable String responseEncoding,
        EncodedSlash encodedSlash,
        SessionTracking tracking,
        boolean allowLinking,
        boolean crossContext,
        boolean poweredBy,
        boolean allowTrace) {
    private static final Logger LOG = LoggerFactory.getLogger(AppOptions.class);

    public static AppOptions of(DispatcherConfig config, AppDefinition app) throws AppStartException {
        // Only the operator may change these for an app: they limit what it takes from the others.
        OwnSettings limits = new OwnSettings(app.settings()::get);
        OwnSettings own = new OwnSettings(app::setting);
        return new AppOptions(
                limits.get("workers", AppOptions::count, config.workers()),
                limits.get("maxAsync", AppOptions::count, config.maxAsync()),
                limits.get("maxFormBytes", AppOptions::count, config.maxFormBytes()),
                limits.get("maxParameters", AppOptions::count, config.maxParameters()),
                limits.get("maxParts", AppOptions::count, config.maxParts()),
                config.maxPartHeaderBytes(),
                own.flag("casualMultipart", false),
                config.maxDispatchDepth(),
                Duration.ofSeconds(config.pluginDrainSeconds()),
                own.get("queryEncoding", Charset::forName, UTF_8),
                app.descriptor().requestEncoding(),
                app.descriptor().responseEncoding(),
                own.choice("encodedSlash", config.encodedSlash()),
                SessionTracking.of(config, app),
                unlessForbidden(app, "allowLinking", "app.forbidLinking", config.forbidLinking()),
                unlessForbidden(app, "crossContext", "app.forbidCrossContext", config.forbidCrossContext()),
                config.poweredBy(),
                config.allowTrace());
    }

    /** These options, with those that an app's code can set read anew. */
    public AppOptions following(DispatcherConfig config, AppDefinition app) throws AppStartException {
        return new AppOptions(
                workers,
                maxAsync,
                maxFormBytes,
                maxParameters,
                maxParts,
                maxPartHeaderBytes,
                casualMultipart,
                maxDispatchDepth,
                pluginDrain,
                queryEncoding,
                app.descriptor().requestEncoding(),
                app.descriptor().responseEncoding(),
                encodedSlash,
                SessionTracking.of(config, app),
                allowLinking,
                crossContext,
                poweredBy,
                allowTrace);
    }

    private static boolean unlessForbidden(AppDefinition app, String key, String ban, boolean forbidden)
            throws AppStartException {
        boolean wanted = new OwnSettings(app::setting).flag(key, false);
        if (wanted && forbidden) {
            LOG.warn("{} runs without {}, since {} is set", ContextPaths.display(app.contextPath()), key, ban);
        }
        return wanted && !forbidden;
    }

    private static int count(String text) {
        int count = Integer.parseInt(text);
        if (count < 0 || count == Integer.MAX_VALUE) {
            throw new IllegalArgumentException(text);
        }
        return count;
    }
}
