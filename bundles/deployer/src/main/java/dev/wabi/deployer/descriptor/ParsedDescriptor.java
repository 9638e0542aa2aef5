package dev.wabi.deployer.descriptor;

import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.WebDescriptor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a descriptor means.
 *
 * @param descriptor without the parts that were refused
 * @param settings what its {@code <session-config>} says, as keys of the app's settings
 * @param absoluteOrdering the names of the fragments that count, with {@link #OTHERS}; null if all count
 * @param findings what is wrong, off or ignored
 */
public record ParsedDescriptor(
        WebDescriptor descriptor,
        AppSettings settings,
        @Nullable List<String> absoluteOrdering,
        List<Finding> findings) {
    /** Stands for {@code <others/>} in a list of the names of fragments. */
    public static final String OTHERS = "<others/>";

    public ParsedDescriptor {
        findings = List.copyOf(findings);
    }

    /** @throws DescriptorException for the first fault that rules out a deploy */
    public ParsedDescriptor requireDeployable() throws DescriptorException {
        for (Finding finding : findings) {
            if (finding.isError()) {
                throw new DescriptorException(finding);
            }
        }
        return this;
    }

    /** One sentence each, with its file and line. */
    public List<String> warnings() {
        return findings.stream().map(Finding::toString).toList();
    }

    /** @param name empty for a jar whose fragment has none, or that has no fragment */
    public boolean admitsFragment(String name) {
        return absoluteOrdering == null
                || absoluteOrdering.contains(OTHERS)
                || (!name.isEmpty() && absoluteOrdering.contains(name));
    }
}
