package dev.wabi.dispatcher.context;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.dispatcher.syntax.PercentCoding;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * One app's settings as plain values, since reading a {@link DispatcherConfig} converts each time.
 *
 * @param workers 0 if the app has the usual share
 * @param cookieAttributes what follows the session cookie's value, but for Secure
 */
public record AppOptions(
        int workers,
        int maxFormBytes,
        int maxParameters,
        int maxDispatchDepth,
        Duration pluginDrain,
        Charset queryEncoding,
        String cookieName,
        String cookieAttributes,
        boolean cookieAlwaysSecure,
        boolean poweredBy,
        boolean allowTrace) {
    private static final AtomicLong ROOTLESS_APPS = new AtomicLong();

    public static AppOptions of(DispatcherConfig config, AppDefinition app) throws AppStartException {
        DispatcherConfig.SameSite sameSite = own(
                app,
                "cookieSameSite",
                text -> DispatcherConfig.SameSite.valueOf(text.toLowerCase(Locale.ROOT)),
                config.cookieSameSite());
        String cookiePath = app.contextPath().isEmpty() ? "/" : PercentCoding.encodePath(app.contextPath());
        String cookieAttributes = "; Path=" + cookiePath + "; HttpOnly"
                + switch (sameSite) {
                    case lax -> "; SameSite=Lax";
                    case strict -> "; SameSite=Strict";
                    case none -> "; SameSite=None";
                    case unset -> "";
                };
        return new AppOptions(
                own(app, "workers", AppOptions::count, config.workers()),
                own(app, "maxFormBytes", AppOptions::count, config.maxFormBytes()),
                own(app, "maxParameters", AppOptions::count, config.maxParameters()),
                config.maxDispatchDepth(),
                Duration.ofSeconds(config.pluginDrainSeconds()),
                own(app, "queryEncoding", Charset::forName, UTF_8),
                cookieName(app),
                cookieAttributes,
                config.cookieAlwaysSecure(),
                config.poweredBy(),
                config.allowTrace());
    }

    /** Contexts of the Http Service all lie at the root, where cookies of one name would overwrite each other. */
    private static String cookieName(AppDefinition app) {
        return app.resources().root() != null ? "JSESSIONID" : "JSESSIONID_" + ROOTLESS_APPS.incrementAndGet();
    }

    /** Only the operator may change these for an app: they limit what it takes from the others. */
    private static <T> T own(AppDefinition app, String key, Function<String, T> parser, T otherwise)
            throws AppStartException {
        Optional<String> text = app.settings().get(key);
        try {
            return text.map(parser).orElse(otherwise);
        } catch (IllegalArgumentException invalid) {
            throw new AppStartException("The app's setting " + key + " cannot be \"" + text.orElse("")
                    + "\"; without it, the value is " + otherwise);
        }
    }

    private static int count(String text) {
        int count = Integer.parseInt(text);
        if (count < 0 || count == Integer.MAX_VALUE) {
            throw new IllegalArgumentException(text);
        }
        return count;
    }
}
