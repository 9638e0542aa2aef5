package dev.wabi.deployer.scan;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.descriptor.Pluggability;
import dev.wabi.deployer.descriptor.DescriptorOutline;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What Tomcat 9 would find in an app besides its web.xml. What {@code metadata-complete}
 * or {@code <absolute-ordering>} rules out is listed only among the jars. Classes are named as in Java, with dots; a source is an entry
 * of the class path, such as {@code WEB-INF/lib/a.jar}.
 *
 * @param resourceJars the sources with files in {@code META-INF/resources}
 * @param faults one sentence for each file that could not be read
 */
public record AppScan(
        List<Jar> jars,
        List<Annotated> annotated,
        List<Initializer> initializers,
        List<Fragment> fragments,
        List<String> resourceJars,
        List<ApiUse> uses,
        List<String> faults) {

    /**
     * The jars with files in {@code META-INF/resources}, in the order in which they count. As on Tomcat, those that an
     * ordering leaves out come last.
     */
    public List<Path> jarsWithResources(AppFiles app, Pluggability pluggability) throws IOException {
        List<String> ordered = Objects.requireNonNullElse(pluggability.orderedLibs(), List.of());
        List<Path> paths = new ArrayList<>();
        for (Jar jar : jars) {
            if (jar.hasResources()) {
                paths.add(app.pathOf(jar.source()));
            }
        }
        paths.sort(Comparator.comparingLong(
                path -> Integer.toUnsignedLong(ordered.indexOf(String.valueOf(path.getFileName())))));
        return paths;
    }

    /** A jar of the class path, which may be one of the base's lib folder. */
    public record Jar(String source, boolean isShared, boolean hasFragment, boolean hasResources) {
        public static final String FRAGMENT = "META-INF/web-fragment.xml";
    }

    /** An annotation that a container acts on. For a class that web.xml declares, it may be inherited or on a member. A supertype that makes a class a WebSocket endpoint counts as one. */
    public record Annotated(String source, String className, String annotation, Map<String, List<String>> elements) {
        public List<String> element(String name) {
            return elements.getOrDefault(name, List.of());
        }

        public boolean isInJar() {
            return source.endsWith(".jar");
        }

        public boolean has(String element) {
            return elements.containsKey(element);
        }

        public String simpleName() {
            return annotation.substring(annotation.lastIndexOf('.') + 1);
        }
    }

    /**
     * A ServletContainerInitializer.
     *
     * @param handled all the classes that its HandlesTypes selects; empty on a level that does not run it
     * @param users the classes of the app that rely on it, which may be the initializer itself
     * @param mayGuard whether it, or a class that it starts, is in a position to add a filter or a constraint
     */
    public record Initializer(
            String source, String className, List<String> handled, List<String> users, boolean mayGuard) {}

    /** A web-fragment.xml. */
    public record Fragment(String source, DescriptorOutline outline) {}

    /**
     * A use of something that Servlet 2.4 lacks.
     *
     * @param text such as {@code shop.Start line 18 calls ServletContext.getContextPath()}
     */
    public record ApiUse(String source, ApiLevel level, Phase phase, String text) {}

    /** When code runs. */
    public enum Phase {
        START,
        REQUEST
    }
}
