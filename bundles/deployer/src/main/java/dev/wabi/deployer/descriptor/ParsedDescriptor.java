package dev.wabi.deployer.descriptor;

import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.WebDescriptor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A descriptor that can be deployed.
 *
 * @param settings what its {@code <session-config>} says, as keys of the app's settings
 * @param absoluteOrdering the names of the fragments that count, with {@link #OTHERS}; null if all count
 * @param warnings one sentence each, with its line, for what is off or ignored
 */
public record ParsedDescriptor(
        WebDescriptor descriptor,
        AppSettings settings,
        @Nullable List<String> absoluteOrdering,
        List<String> warnings) {
    /** What holds for an app without a web.xml. */
    public static final ParsedDescriptor NONE =
            new ParsedDescriptor(WebDescriptor.EMPTY, AppSettings.NONE, null, List.of());

    static final String OTHERS = "<others/>";

    public ParsedDescriptor {
        warnings = List.copyOf(warnings);
    }

    /** @param name empty for a jar whose fragment has none, or that has no fragment */
    public boolean admitsFragment(String name) {
        return absoluteOrdering == null
                || absoluteOrdering.contains(OTHERS)
                || (!name.isEmpty() && absoluteOrdering.contains(name));
    }
}
