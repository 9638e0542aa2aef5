package dev.wabi.deployer.settings;

import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.WebDescriptor;
import java.util.LinkedHashMap;
import java.util.Map;

/** The settings {@code param.NAME}, which win over an app's own context parameters. */
public final class OperatorParameters {
    private OperatorParameters() {}

    public static WebDescriptor addTo(WebDescriptor descriptor, AppSettings operator) {
        Map<String, String> parameters = new LinkedHashMap<>(descriptor.contextParams());
        parameters.putAll(operator.under("param."));
        return descriptor.with(parameters, descriptor.naming());
    }
}
