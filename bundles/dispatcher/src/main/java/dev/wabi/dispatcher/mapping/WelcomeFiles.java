package dev.wabi.dispatcher.mapping;

import dev.wabi.api.descriptor.UrlPattern;
import dev.wabi.dispatcher.syntax.RequestPath;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Completes a request for a folder that no servlet owns (SRV.9.10). */
public final class WelcomeFiles {
    private static final List<String> DEFAULT_NAMES = List.of("index.html", "index.htm", "index.jsp");

    private final List<String> names;
    private final Predicate<String> isFile;

    /** @param declared null for the container's list */
    public WelcomeFiles(@Nullable List<String> declared, Predicate<String> isFile) {
        this.names = declared != null ? declared : DEFAULT_NAMES;
        this.isFile = isFile;
    }

    public WelcomeFiles withDefaultsLast() {
        return new WelcomeFiles(
                Stream.concat(names.stream(), DEFAULT_NAMES.stream()).distinct().toList(), isFile);
    }

    /**
     * As on Tomcat, files and servlets mapped by path come first. A servlet mapped by extension matches in every
     * folder, so it is taken only if none of those is there.
     *
     * @param servesFiles whether a servlet has nothing to say unless the file exists, as is so for JSP
     */
    public <S> Match<S> resolve(String path, ServletMappings<S> mappings, Predicate<S> servesFiles) {
        Match<S> direct = mappings.match(path);
        boolean overFiles = isOverFiles(direct, servesFiles);
        if ((direct.pattern().kind() != UrlPattern.Kind.DEFAULT && !overFiles) || !path.endsWith("/")) {
            return overFiles ? direct.asFile() : direct;
        }
        Match<S> byExtension = null;
        for (String name : names) {
            String candidate = RequestPath.normalize(path + name);
            if (candidate == null) {
                continue;
            }
            Match<S> match = mappings.match(candidate);
            UrlPattern.Kind kind = match.pattern().kind();
            boolean needsNoFile = kind != UrlPattern.Kind.DEFAULT && !servesFiles.test(match.servlet());
            if ((needsNoFile && kind != UrlPattern.Kind.EXTENSION) || isFile.test(candidate)) {
                return (isOverFiles(match, servesFiles) ? match.asFile() : match).asWelcomeFile();
            }
            if (needsNoFile && byExtension == null) {
                byExtension = match.asWelcomeFile();
            }
        }
        return byExtension != null ? byExtension : direct;
    }

    /** A JSP property group for a folder: its pages keep their own paths, and it has welcome files. */
    private static <S> boolean isOverFiles(Match<S> match, Predicate<S> servesFiles) {
        return match.pattern().kind() == UrlPattern.Kind.PREFIX && servesFiles.test(match.servlet());
    }
}
