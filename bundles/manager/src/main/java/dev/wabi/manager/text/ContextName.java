package dev.wabi.manager.text;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.manager.apps.Refusal;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.http.HttpServletRequest;

/**
 * How Tomcat's protocol names an app.
 *
 * @param version empty for none. Wabi serves one version at a path, and reads its name from the file it came from
 */
record ContextName(String path, String version) {
    private static final Pattern VERSION_IN_FILE_NAME = Pattern.compile("(?i)##([^/]*?)(\\.(war|jar))?$");

    static ContextName of(HttpServletRequest request) throws Refusal {
        String given = request.getParameter("path");
        if (given == null || !(given.isEmpty() || given.startsWith("/"))) {
            throw new Refusal("Invalid context path [" + given + "] was specified");
        }
        String[] parts = given.split("##", 2);
        String version = parts.length > 1 ? parts[1] : Objects.requireNonNullElse(request.getParameter("version"), "");
        if (!version.matches("[\\w.+-]{0,60}")) {
            throw new Refusal("Invalid version [" + version + "]: use up to 60 letters, digits and . _ + -");
        }
        return new ContextName(parts[0].equals("/ROOT") ? "" : ContextPaths.parse(parts[0]), version);
    }

    static ContextName of(AppSnapshot app) {
        return new ContextName(
                app.contextPath(),
                app.versions().isEmpty() ? "" : versionIn(app.versions().get(0).source()));
    }

    static ContextName ofFile(String name) {
        return new ContextName(
                ContextPaths.fromFileName(name.replaceFirst("(?i)##.*|\\.(war|jar)$", "")), versionIn(name));
    }

    private static String versionIn(String fileName) {
        Matcher version = VERSION_IN_FILE_NAME.matcher(fileName);
        return version.find() ? version.group(1) : "";
    }

    /** The app, if this is the version that its path has. A script that removes an old one must not hit the new. */
    Optional<AppSnapshot> find(WebRuntime runtime) {
        return runtime.app(path).filter(app -> of(app).equals(this));
    }

    String baseName() {
        return ContextPaths.fileName(path) + suffix();
    }

    @Override
    public String toString() {
        return ContextPaths.display(path) + suffix();
    }

    private String suffix() {
        return version.isEmpty() ? "" : "##" + version;
    }
}
