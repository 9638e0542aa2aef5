package dev.wabi.dispatcher.context;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.dispatcher.syntax.PercentCoding;
import dev.wabi.dispatcher.syntax.RequestPath;
import dev.wabi.dispatcher.syntax.SetCookieHeader;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * How an app's session ids travel (SRV.7.1).
 *
 * @param cookieScope the Domain and Path attributes, which together with its name tell one cookie from another
 * @param cookieFlags the other attributes that never change
 * @param cookieMaxAge seconds; negative for a cookie that ends with the browser
 * @param urlParameter what stands before the id in a URL
 */
public record SessionTracking(
        boolean byCookie,
        boolean byUrl,
        String cookieName,
        String cookieScope,
        String cookieFlags,
        int cookieMaxAge,
        boolean alwaysSecure,
        String urlParameter) {
    private static final AtomicLong ROOTLESS_APPS = new AtomicLong();
    private static final List<String> MODES = List.of("COOKIE", "URL");

    static SessionTracking of(DispatcherConfig config, AppDefinition app) throws AppStartException {
        OwnSettings own = new OwnSettings(app::setting);
        List<String> modes = own.get("trackingModes", SessionTracking::modes, MODES);
        String name = own.text("cookieName", "[\\w!#$%&'*+.^`|~-]*", "a name without spaces or separators", "");
        String domain = own.text("cookieDomain", "[A-Za-z0-9._-]*", "a domain name", "");
        String path = own.text("cookiePath", "(/[ -:<-~]*)?", "a path of ASCII that starts with a slash", "");
        String usualPath = app.contextPath().isEmpty() ? "/" : PercentCoding.encodePath(app.contextPath());
        String sameSite = switch (own.choice("cookieSameSite", config.cookieSameSite())) {
            case lax -> "; SameSite=Lax";
            case strict -> "; SameSite=Strict";
            case none -> "; SameSite=None";
            case unset -> "";
        };
        return new SessionTracking(
                modes.contains("COOKIE"),
                modes.contains("URL"),
                name.isEmpty() ? usualName(app) : name,
                (domain.isEmpty() ? "" : "; Domain=" + domain) + "; Path=" + (path.isEmpty() ? usualPath : path),
                (own.flag("cookieHttpOnly", true) ? "; HttpOnly" : "") + sameSite,
                own.get("cookieMaxAge", Integer::parseInt, -1),
                own.flag("cookieSecure", false) || config.cookieAlwaysSecure(),
                ";" + (name.isEmpty() ? "jsessionid" : name) + "=");
    }

    public String setCookie(String id, boolean overTls) {
        return cookieName + "=" + id + SetCookieHeader.lifetime(cookieMaxAge, 0) + cookieScope + cookieFlags
                + (alwaysSecure || overTls ? "; Secure" : "");
    }

    public @Nullable String idInUrl(String rawPath) {
        return byUrl && rawPath.indexOf(';') >= 0 ? RequestPath.parameter(rawPath, urlParameter) : null;
    }

    /** Whether a browser keeps one cookie for both apps. */
    public boolean sharesCookieWith(SessionTracking other) {
        return byCookie
                && other.byCookie
                && cookieName.equals(other.cookieName)
                && cookieScope.equals(other.cookieScope);
    }

    /** Contexts of the Http Service all lie at the root, where cookies of one name would overwrite each other. */
    private static String usualName(AppDefinition app) {
        return app.resources().root() != null ? "JSESSIONID" : "JSESSIONID_" + ROOTLESS_APPS.incrementAndGet();
    }

    private static List<String> modes(String text) {
        if (text.equalsIgnoreCase("NONE")) {
            return List.of();
        }
        List<String> modes = List.of(text.toUpperCase(Locale.ROOT).split("\\s*,\\s*", -1));
        if (modes.contains("SSL")) {
            throw new OwnSettings.Expected("Wabi does not track sessions by their TLS session, which clients and"
                    + " proxies replace at will; use COOKIE with cookieSecure=true");
        }
        if (!MODES.containsAll(modes)) {
            throw new OwnSettings.Expected("it must be COOKIE, URL, both with a comma between them, or NONE");
        }
        return modes;
    }
}
