package dev.wabi.sessions.core;

import dev.wabi.api.session.SessionUnavailableException;
import org.jspecify.annotations.Nullable;

/**
 * What holds for the new sessions of one app.
 *
 * @param timeoutSeconds negative for none
 */
public record SessionPolicy(int timeoutSeconds, int maxSessions) {
    public static SessionPolicy of(@Nullable Integer descriptorMinutes, int defaultMinutes, int maxSessions) {
        long minutes = descriptorMinutes != null ? descriptorMinutes : defaultMinutes;
        // Zero minutes mean "never" in web.xml, which HttpSession spells as a negative number.
        long seconds = (minutes > 0 ? minutes : -1) * 60;
        return new SessionPolicy((int) Math.min(seconds, Integer.MAX_VALUE), maxSessions);
    }

    public SessionUnavailableException limitReached() {
        return new SessionUnavailableException(
                "The app has reached its limit of " + maxSessions + " sessions (sessions.maxPerApp)", null);
    }
}
