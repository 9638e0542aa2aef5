package dev.wabi.deployer.descriptor;

import dev.wabi.api.config.AppSettings;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The {@code <session-config>} of a descriptor. */
final class SessionSection {
    private final Map<String, String> settings = new HashMap<>();
    private final Findings findings;
    private final @Nullable Integer timeoutMinutes;

    SessionSection(XmlElement root, boolean servlet3, Findings findings) {
        this.findings = findings;
        XmlElement config = findings.single(root, "session-config");
        XmlElement timeout = config == null ? null : config.last("session-timeout");
        timeoutMinutes = timeout == null || timeout.text().isEmpty() ? null : findings.number(timeout);
        if (config != null) {
            config.all("cookie-config").forEach(cookie -> cookie.children().forEach(this::readCookieAttribute));
            config.all("tracking-mode").forEach(this::readTrackingMode);
            XmlElement cookie = config.last("cookie-config");
            String comment = servlet3 && cookie != null ? cookie.text("comment") : null;
            if (comment != null) {
                settings.put("cookieComment", comment);
            }
        }
    }

    @Nullable
    Integer timeoutMinutes() {
        return timeoutMinutes;
    }

    AppSettings settings() {
        return new AppSettings(settings);
    }

    private void readCookieAttribute(XmlElement element) {
        if (element.foreign() || element.text().isEmpty()) {
            return;
        }
        switch (element.name()) {
            case "name" -> settings.put("cookieName", element.text());
            case "path" -> settings.put("cookiePath", element.text());
            case "domain" -> settings.put("cookieDomain", element.text());
            case "http-only" -> settings.put("cookieHttpOnly", flag(element));
            case "secure" -> settings.put("cookieSecure", flag(element));
            case "max-age" ->
                Optional.ofNullable(findings.number(element))
                        .ifPresent(seconds -> settings.put("cookieMaxAge", seconds.toString()));
            default -> {
                // The vocabulary warns of it.
            }
        }
    }

    /** Where the value is in doubt, the stricter reading holds. */
    private String flag(XmlElement element) {
        if (!element.text().matches("(?i)true|false|0|1")) {
            findings.warn(
                    element,
                    "<%s> must be true or false, and '%s' is read as true".formatted(element.name(), element.text()));
        }
        return String.valueOf(!element.text().matches("(?i)false|0"));
    }

    private void readTrackingMode(XmlElement element) {
        if (Set.of("COOKIE", "URL", "SSL").contains(element.text())) {
            settings.merge(
                    "trackingModes",
                    element.text(),
                    (earlier, mode) -> earlier.contains(mode) ? earlier : earlier + "," + mode);
        } else if (!element.text().isEmpty()) {
            findings.refuse(element, "the <tracking-mode> '" + element.text() + "' is none of COOKIE, URL and SSL");
        }
    }
}
