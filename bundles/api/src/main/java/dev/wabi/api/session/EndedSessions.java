package dev.wabi.api.session;

import java.util.List;

/**
 * The outcome of {@link Sessions#endWhere}.
 *
 * @param problems one for each place that could not be searched or changed, where such sessions may live on
 */
public record EndedSessions(int count, List<String> problems) {
    public EndedSessions {
        problems = List.copyOf(problems);
    }
}
