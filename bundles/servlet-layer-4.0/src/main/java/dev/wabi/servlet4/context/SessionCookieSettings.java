package dev.wabi.servlet4.context;

import java.util.Optional;
import javax.servlet.SessionCookieConfig;
import org.jspecify.annotations.Nullable;

/** The session cookie as the app's settings describe it. What the operator has set stays as it is. */
final class SessionCookieSettings implements SessionCookieConfig {
    private final Servlet4Context context;

    SessionCookieSettings(Servlet4Context context) {
        this.context = context;
    }

    private Optional<String> get(String key) {
        return context.definition().setting(key).map(String::strip).filter(value -> !value.isEmpty());
    }

    private void set(String key, @Nullable Object value) {
        context.changeSetting(key, value == null ? "" : value.toString());
    }

    @Override
    public @Nullable String getName() {
        return get("cookieName").orElse(null);
    }

    @Override
    public void setName(@Nullable String name) {
        set("cookieName", name);
    }

    @Override
    public @Nullable String getDomain() {
        return get("cookieDomain").orElse(null);
    }

    @Override
    public void setDomain(@Nullable String domain) {
        set("cookieDomain", domain);
    }

    @Override
    public @Nullable String getPath() {
        return get("cookiePath").orElse(null);
    }

    @Override
    public void setPath(@Nullable String path) {
        set("cookiePath", path);
    }

    @Override
    public boolean isHttpOnly() {
        return get("cookieHttpOnly").map(Boolean::parseBoolean).orElse(false);
    }

    @Override
    public void setHttpOnly(boolean httpOnly) {
        set("cookieHttpOnly", httpOnly);
    }

    @Override
    public boolean isSecure() {
        return get("cookieSecure").map(Boolean::parseBoolean).orElse(false);
    }

    @Override
    public void setSecure(boolean secure) {
        set("cookieSecure", secure);
    }

    @Override
    public int getMaxAge() {
        return get("cookieMaxAge").map(Integer::parseInt).orElse(-1);
    }

    @Override
    public void setMaxAge(int seconds) {
        set("cookieMaxAge", seconds);
    }

    @Override
    public @Nullable String getComment() {
        return get("cookieComment").orElse(null);
    }

    /** It is not sent, since RFC 6265 has no comments. */
    @Override
    public void setComment(@Nullable String text) {
        set("cookieComment", text);
    }
}
