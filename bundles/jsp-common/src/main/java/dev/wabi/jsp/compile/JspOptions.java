package dev.wabi.jsp.compile;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.descriptor.JasperOptions;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The options that hold for one app, by Tomcat 9's names: its descriptor's, and over those the operator's. */
public final class JspOptions {
    private static final Logger LOG = LoggerFactory.getLogger(JspOptions.class);
    private static final JasperOptions RULES = ApiLevel.running().jasperOptions();

    private final Map<String, String> values;
    private final int javaLevel;
    private final boolean reload;

    /** Names in the log what is ignored. */
    public JspOptions(AppDefinition app) {
        String shown = ContextPaths.display(app.contextPath());
        Map<String, String> given = new TreeMap<>(JasperOptions.declaredIn(app.descriptor()));
        RULES.ignoredIn(app.descriptor()).forEach(ignored -> LOG.warn("{}: {}", shown, ignored.text()));
        app.settings().under("jsp.option.").forEach((key, value) -> {
            String name = RULES.spelling(key);
            RULES.whyIgnored(name, value).ifPresent(text -> LOG.warn("{}: {}", shown, text));
            given.put(name, value);
        });
        javaLevel = Math.max(
                JasperOptions.javaLevel(given.getOrDefault("compilerSourceVM", "")),
                JasperOptions.javaLevel(given.getOrDefault("compilerTargetVM", "")));
        given.entrySet()
                .removeIf(option ->
                        RULES.whyIgnored(option.getKey(), option.getValue()).isPresent());
        values = Collections.unmodifiableMap(given);
        reload = app.setting("jsp.reload")
                .or(() -> Optional.ofNullable(given.get("development")))
                .map(Boolean::parseBoolean)
                .orElse(app.resources().editable());
    }

    /** Sorted by name. */
    public Map<String, String> values() {
        return values;
    }

    public boolean flag(String name, boolean fallback) {
        String value = values.get(name);
        return value == null ? fallback : Boolean.parseBoolean(value);
    }

    int javaLevel() {
        return javaLevel;
    }

    boolean reload() {
        return reload;
    }
}
