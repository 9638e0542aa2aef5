package dev.wabi.deployer.archive;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.support.Bundles;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** Which texts are context paths. */
public final class WebPaths {
    private static final Pattern BAD_SEGMENT = Pattern.compile("\\.{0,2}|.*[\\\\;?#\\p{Cntrl}].*", Pattern.DOTALL);

    private WebPaths() {}

    /** @param contextPath empty for the root app */
    public static boolean isValid(String contextPath) {
        return contextPath.isEmpty()
                || (contextPath.startsWith("/")
                        && Stream.of(contextPath.substring(1).split("/", -1))
                                .noneMatch(BAD_SEGMENT.asMatchPredicate()));
    }

    /** The path that a Web-ContextPath header gives; null if the header is absent or invalid (128.3.1). */
    public static @Nullable String fromHeader(@Nullable String header) {
        if (header == null || !header.startsWith("/")) {
            return null;
        }
        String path = ContextPaths.parse(header);
        return isValid(path) ? path : null;
    }

    public static @Nullable String of(Bundle bundle) {
        return Bundles.isFragment(bundle) ? null : fromHeader(Bundles.header(bundle, Manifests.CONTEXT_PATH));
    }

    /** The path that a file's name gives, valid or not. As on Tomcat, {@code ##} starts a version. */
    public static String fromFileName(String name) {
        return ContextPaths.fromFileName(name.replaceFirst("(?is)##.*|\\.(war|jar|wab)$", ""));
    }

    public static String complaint(String path) {
        return "\"" + path.replaceAll("\\p{Cntrl}", "?") + "\" is not a context path: one starts with a slash,"
                + " and has no empty, . or .. segment and none of \\ ; ? #";
    }
}
