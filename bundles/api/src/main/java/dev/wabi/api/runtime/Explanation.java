package dev.wabi.api.runtime;

import java.util.List;

/** The way that a request takes, decision by decision. */
public record Explanation(List<Step> steps) {
    public Explanation {
        steps = List.copyOf(steps);
    }

    /** @param subject such as {@code app}, {@code servlet} or {@code filter} */
    public record Step(String subject, String outcome, String reason) {}
}
