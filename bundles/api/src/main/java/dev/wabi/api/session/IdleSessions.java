package dev.wabi.api.session;

import java.time.Duration;
import java.util.List;

/**
 * How long the sessions of an app have gone without a request.
 *
 * @param timeoutSeconds that of the app's new sessions; negative for none
 * @param idleTimes one for each session, in no order
 */
public record IdleSessions(int timeoutSeconds, List<Duration> idleTimes) {
    public IdleSessions {
        idleTimes = List.copyOf(idleTimes);
    }
}
