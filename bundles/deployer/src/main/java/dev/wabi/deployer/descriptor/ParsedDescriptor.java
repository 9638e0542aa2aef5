package dev.wabi.deployer.descriptor;

import dev.wabi.api.descriptor.WebDescriptor;
import java.util.List;

/**
 * A descriptor that can be deployed.
 *
 * @param warnings one sentence each, with its line, for what is off or ignored
 */
public record ParsedDescriptor(WebDescriptor descriptor, List<String> warnings) {
    public ParsedDescriptor {
        warnings = List.copyOf(warnings);
    }
}
