package dev.wabi.manager.text;

import dev.wabi.api.session.IdleSessions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The lines of {@code sessions}: how many have been idle for how long, in at most 60 steps up to the timeout. */
final class SessionReport {
    private static final int MAX_STEPS = 60;

    private SessionReport() {}

    static List<String> of(IdleSessions sessions) {
        long timeout = sessions.timeoutSeconds() < 0 ? -1 : sessions.timeoutSeconds() / 60;
        long span = timeout > 0 ? timeout : MAX_STEPS;
        long step = (span + MAX_STEPS - 1) / MAX_STEPS;
        long beyond = (span + step - 1) / step * step;

        Map<Long, Integer> counts = new TreeMap<>();
        for (Duration idle : sessions.idleTimes()) {
            counts.merge(Math.min(idle.toMinutes() / step * step, beyond), 1, Integer::sum);
        }
        List<String> lines = new ArrayList<>();
        lines.add("Default maximum session inactive interval is [" + timeout + "] minutes");
        counts.forEach((from, count) -> {
            String range = from == beyond ? ">=" + from : (from == 0 ? "" : from + " - ") + "<" + (from + step);
            lines.add("Inactive for [" + range + "] minutes: [" + count + "] sessions");
        });
        return lines;
    }
}
