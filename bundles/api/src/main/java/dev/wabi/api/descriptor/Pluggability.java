package dev.wabi.api.descriptor;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an app's libraries bring to its start (Servlet 4.0, 8.2 and 8.3). Their files in {@code META-INF/resources} are
 * among the app's resources.
 *
 * @param orderedLibs the file names of the jars in WEB-INF/lib, in their order and without those that it excludes; null
 *     if the app has no absolute or relative ordering
 * @param initializers in the order in which they run
 */
public record Pluggability(@Nullable List<String> orderedLibs, List<Initializer> initializers) {
    public static final Pluggability NONE = new Pluggability(null, List.of());

    public Pluggability {
        orderedLibs = orderedLibs == null ? null : List.copyOf(orderedLibs);
        initializers = List.copyOf(initializers);
    }

    /**
     * A ServletContainerInitializer.
     *
     * @param handledClasses those that its HandlesTypes selects; the start leaves out any that cannot be loaded
     * @param origin such as {@code WEB-INF/lib/a.jar}
     */
    public record Initializer(String className, List<String> handledClasses, String origin) {
        public Initializer {
            handledClasses = List.copyOf(handledClasses);
        }
    }
}
