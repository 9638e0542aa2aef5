package dev.wabi.api.runtime;

import java.util.List;

/** The way that a request takes, decision by decision. */
public record Explanation(List<Step> steps) {
    public Explanation {
        steps = List.copyOf(steps);
    }

    /** @param subject such as {@code app}, {@code servlet} or {@code filter} */
    public record Step(String subject, String outcome, String reason) {}

    /** The path and query that a client sends for a URL, or for a path as people type it. */
    public static String targetOf(String url) {
        String target = url.replaceFirst("(?i)^https?://[^/?#]*", "").replaceFirst("#.*", "");
        return target.startsWith("/") ? target : "/" + target;
    }
}
