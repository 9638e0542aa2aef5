package dev.wabi.deployer.settings;

import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.support.Failure;
import dev.wabi.deployer.tomcat.ContextFile;
import dev.wabi.deployer.tomcat.ContextFindings;
import dev.wabi.deployer.tomcat.ContextXml;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An app's descriptor and settings from all their sources: the operator's, over context.xml, over web.xml. */
public record AppConfiguration(WebDescriptor descriptor, AppSettings settings) {
    /**
     * @param operator as {@link SettingsCheck#ofOperator} gives them
     * @param contextPath null if the app is only being checked
     */
    public static AppConfiguration merge(
            WebDescriptor webXml,
            List<ContextFile> contextFiles,
            AppSettings operator,
            @Nullable String contextPath,
            List<String> warnings)
            throws Failure {
        ContextXml context = ContextXml.translate(contextFiles, webXml, operator, contextPath);
        ContextFindings findings = context.findings();
        warnings.addAll(findings.warnings());
        if (!findings.errors().isEmpty()) {
            throw new Failure(String.join(". ", findings.errors()));
        }
        Map<String, String> parameters =
                new LinkedHashMap<>(context.descriptor().contextParams());
        parameters.putAll(operator.under("param."));
        AppSettings settings = operator.over(context.settings()).over(SettingsCheck.ofParameters(parameters, warnings));
        if (!findings.unguarded().isEmpty()
                && !settings.get("serveUnguarded").map(Boolean::parseBoolean).orElse(false)) {
            throw new Failure(String.join(". ", findings.unguarded())
                    + ". The app's setting serveUnguarded=true serves it all the same");
        }
        findings.unguarded().forEach(finding -> warnings.add(finding + ". It is served, as serveUnguarded is set"));
        return new AppConfiguration(
                context.descriptor().with(parameters, context.descriptor().naming()), settings);
    }
}
