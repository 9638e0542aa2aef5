package dev.wabi.deployer.settings;

import dev.wabi.api.config.AppSettings;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.security.AddressRules;
import dev.wabi.deployer.support.Failure;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives settings their proper spelling, names what it does not know, and fails where a slip could leave an app open. */
public final class SettingsCheck {
    /** Stands in for a file that has never been readable. Its value is the reason. */
    private static final String UNREADABLE = "wabi.unreadable";

    private static final Pattern PARAMETER = Pattern.compile("(?is)wabi([._-])(.*)");

    private final String source;
    private final String prefix;
    private final List<String> warnings;
    private final Map<String, String> accepted = new HashMap<>();

    private SettingsCheck(String source, String prefix, List<String> warnings) {
        this.source = source;
        this.prefix = prefix;
        this.warnings = warnings;
    }

    /** The settings of the app's file in {@code etc/apps/}. */
    public static AppSettings ofOperator(AppSettings given, String contextPath, List<String> warnings) throws Failure {
        Optional<String> unreadable = given.get(UNREADABLE);
        if (unreadable.isPresent()) {
            throw new Failure("The app does not start while its settings cannot be read: " + unreadable.get());
        }
        SettingsCheck check =
                new SettingsCheck("etc/apps/" + ContextPaths.fileName(contextPath) + ".properties: ", "", warnings);
        for (Map.Entry<String, String> entry : new TreeMap<>(given.values()).entrySet()) {
            check.add(entry.getKey(), entry.getValue());
        }
        return check.result();
    }

    /** The settings that an app makes by context parameters {@code wabi.KEY}. */
    public static AppSettings ofParameters(Map<String, String> parameters, List<String> warnings) throws Failure {
        SettingsCheck check = new SettingsCheck("Context parameters: ", "wabi.", warnings);
        for (Map.Entry<String, String> entry : parameters.entrySet()) {
            Matcher name = PARAMETER.matcher(entry.getKey());
            if (!name.matches()) {
                continue;
            }
            String typed = name.group(2);
            if (!name.group(1).equals(".")) {
                check.reportUnknown(entry.getKey(), typed);
            } else if (SettingKey.of(typed)
                    .filter(key -> key.traits().contains(SettingKey.Trait.OPERATOR_ONLY))
                    .isPresent()) {
                warnings.add(check.source + entry.getKey() + " is ignored; only the operator can set " + typed
                        + ", in the app's file in etc/apps/");
            } else {
                check.add(typed, entry.getValue().strip());
            }
        }
        return check.result();
    }

    private void add(String typed, String value) throws Failure {
        SettingKey key = SettingKey.of(typed).orElse(null);
        if (key == null) {
            reportUnknown(prefix + typed, typed);
            // It may be meant for an extension that is not Wabi's.
            accepted.put(typed, value);
            return;
        }
        String name = key.spelling(typed);
        Optional<String> fault = key.faultOf(value);
        if (fault.isPresent()) {
            report(key.restricts(), prefix + name + " " + fault.get());
            return;
        }
        String proper = key.syntax() == SettingKey.Syntax.FLAG ? value.toLowerCase(Locale.ROOT) : value;
        String earlier = accepted.putIfAbsent(name, proper);
        if (earlier != null && !earlier.equals(proper)) {
            report(key.restricts(), prefix + typed + " sets " + prefix + name + " a second time, to another value");
        }
    }

    private void reportUnknown(String written, String typed) throws Failure {
        Optional<SettingKey> meant = NearMiss.of(typed);
        String question = meant.map(
                        key -> key.isPrefix() ? key.name() + typed.substring(typed.indexOf('.') + 1) : key.name())
                .map(name -> " (did you mean " + prefix + name + "?)")
                .orElse(" (docs/configuration.md lists the keys)");
        report(meant.filter(SettingKey::restricts).isPresent(), written + " is no setting" + question);
    }

    private void report(boolean restricts, String fault) throws Failure {
        String line = source + fault.replaceAll("\\p{Cntrl}+", " ");
        if (restricts) {
            throw new Failure(line + ". That key restricts access, so the app does not start until this is mended");
        }
        warnings.add(line + "; Wabi ignores it");
    }

    private AppSettings result() throws Failure {
        AppSettings settings = new AppSettings(accepted);
        try {
            new AddressRules(settings);
        } catch (IllegalArgumentException malformed) {
            report(true, prefix + malformed.getMessage());
        }
        return settings;
    }
}
