package dev.wabi.dispatcher.mapping;

import dev.wabi.api.descriptor.UrlPattern;
import org.jspecify.annotations.Nullable;

/**
 * A path, split as its mapping asks (SRV.4.4).
 *
 * @param welcome whether the path is that of a welcome file, found for the folder that was asked for
 */
public record Match<S>(S servlet, UrlPattern pattern, String path, boolean welcome) {
    public String servletPath() {
        return pattern.kind() == UrlPattern.Kind.PREFIX ? pattern.stem() : isContextRoot() ? "" : path;
    }

    public @Nullable String pathInfo() {
        int length = servletPath().length();
        return length == path.length() ? null : path.substring(length);
    }

    Match<S> asWelcomeFile() {
        return new Match<>(servlet, pattern, path, true);
    }

    /** With the whole path as the servlet path. */
    Match<S> asFile() {
        return new Match<>(servlet, new UrlPattern(pattern.text(), pattern.kind(), path), path, welcome);
    }

    /** The empty pattern of later specifications, which Tomcat accepts in any descriptor. */
    private boolean isContextRoot() {
        // It matches only "/". Asking the path first spares other requests a read of the pattern's text.
        return path.length() == 1 && pattern.text().isEmpty();
    }
}
