package dev.wabi.deployer.tomcat;

import dev.wabi.deployer.descriptor.Placeholders;
import dev.wabi.deployer.descriptor.XmlElement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** An element of a context file. Each attribute is taken once, so those that nobody took can be reported. */
final class ContextElement {
    private final String file;
    private final XmlElement xml;
    private final ContextFindings findings;
    private final Map<String, String> untaken = new LinkedHashMap<>();

    ContextElement(String file, XmlElement xml, ContextFindings findings) {
        this.file = file;
        this.xml = xml;
        this.findings = findings;
        xml.attributes().forEach((name, value) -> {
            if (!name.matches("xmlns(:.*)?|xsi:.*")) {
                untaken.put(name, Placeholders.fill(value, property -> warnUnresolved(name, property)));
            }
        });
    }

    String name() {
        return xml.name();
    }

    String text() {
        return xml.text();
    }

    String file() {
        return file;
    }

    int line() {
        return xml.line();
    }

    List<ContextElement> children() {
        return xml.children().stream()
                .map(child -> new ContextElement(file, child, findings))
                .toList();
    }

    /** Whether it, or an element in it, is one by which Tomcat runs code on an app's requests. */
    boolean mayGuard() {
        return mayGuard(xml);
    }

    private static boolean mayGuard(XmlElement element) {
        return element.name().matches("(?i)(.*:)?(Valve|Realm)")
                || element.attributes().containsKey("className")
                || element.children().stream().anyMatch(ContextElement::mayGuard);
    }

    /** Tomcat finds an attribute's setter whatever the case of its first letter. */
    Optional<String> take(String attribute) {
        String capital = attribute.substring(0, 1).toUpperCase(Locale.ROOT) + attribute.substring(1);
        return Optional.ofNullable(untaken.remove(attribute)).or(() -> Optional.ofNullable(untaken.remove(capital)));
    }

    Optional<Boolean> takeFlag(String attribute) {
        Optional<String> text = take(attribute);
        if (text.isPresent() && !text.get().matches("(?i)true|false")) {
            warn(attribute + "=\"" + text.get() + "\" is neither true nor false, and is ignored");
            return Optional.empty();
        }
        return text.map(Boolean::valueOf);
    }

    /** A missing one is reported, and the caller leaves the element out. */
    Optional<String> takeRequired(String attribute) {
        Optional<String> value = take(attribute);
        if (value.isEmpty()) {
            warn("<" + name() + "> has no " + attribute + ", and is ignored");
        }
        return value;
    }

    Map<String, String> takeRest() {
        Map<String, String> rest = new LinkedHashMap<>(untaken);
        untaken.clear();
        return rest;
    }

    /** Names the attributes that are left, if there are any. */
    void ignoreRest(String advice) {
        take("description");
        Map<String, String> rest = takeRest();
        if (!rest.isEmpty()) {
            warn("<" + name() + "> ignores " + String.join(", ", rest.keySet()) + "; " + advice);
        }
    }

    void warn(String text) {
        findings.warnings().add(ContextFindings.located(file, line(), text));
    }

    void unguarded(String text) {
        findings.unguarded().add(ContextFindings.located(file, line(), text));
    }

    void refuse(String text) {
        findings.errors().add(ContextFindings.located(file, line(), text));
    }

    /** What is no plain name may be part of a password. */
    private void warnUnresolved(String attribute, String property) {
        if (property.matches("[\\w.-]+")) {
            warn("${" + property + "} in " + attribute + " stays as it is written; -D" + property
                    + "=VALUE in JAVA_OPTS gives it a value");
        }
    }
}
