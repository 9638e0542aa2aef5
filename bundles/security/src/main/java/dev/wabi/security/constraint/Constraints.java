package dev.wabi.security.constraint;

import dev.wabi.api.descriptor.SecurityConfig.Constraint;
import dev.wabi.api.descriptor.UrlPattern;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An app's constraints. Only those on the pattern that matches a path best apply to it (SRV.12.8.2). */
public final class Constraints {
    private record Entry(UrlPattern pattern, PatternRules rules) {}

    private final Map<String, PatternRules> exact = new HashMap<>();
    /** In the order of SRV.11.1: longer prefixes, shorter ones, extensions, the default. */
    private final List<Entry> wildcards = new ArrayList<>();

    private final List<String> warnings = new ArrayList<>();

    /** @param definedRoles what the role {@code *} stands for */
    public Constraints(List<Constraint> constraints, Set<String> definedRoles) {
        Map<String, List<Constraint>> byPattern = new LinkedHashMap<>();
        for (Constraint constraint : constraints) {
            for (String pattern : constraint.urlPatterns()) {
                byPattern.computeIfAbsent(pattern, key -> new ArrayList<>()).add(constraint);
            }
        }
        byPattern.forEach((text, onPattern) -> add(UrlPattern.parse(text), onPattern, definedRoles));
        wildcards.sort(Comparator.comparing((Entry entry) -> entry.pattern().kind())
                .thenComparingInt(entry -> -entry.pattern().stem().length()));
    }

    /** The rules that a request must satisfy, each of them, to reach all the given paths. */
    public List<Rule> rules(String method, List<String> paths) {
        List<Rule> rules = List.of();
        for (String path : paths) {
            PatternRules best = bestMatch(path);
            if (best != null) {
                rules = PatternRules.both(rules, best.rules(method));
            }
        }
        return rules;
    }

    /** Whether one of the paths needs a login for some method. Only then is the session worth a look. */
    public boolean mayNeedLogin(List<String> paths) {
        for (String path : paths) {
            PatternRules best = bestMatch(path);
            if (best != null && best.mayNeedLogin()) {
                return true;
            }
        }
        return false;
    }

    /** Where the constraints protect less than their author may think. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    private @Nullable PatternRules bestMatch(String path) {
        PatternRules found = exact.get(path);
        if (found != null) {
            return found;
        }
        for (Entry entry : wildcards) {
            if (entry.pattern().matches(path)) {
                return entry.rules();
            }
        }
        return null;
    }

    private void add(UrlPattern pattern, List<Constraint> constraints, Set<String> definedRoles) {
        PatternRules rules = new PatternRules(pattern.text(), constraints, definedRoles);
        if (pattern.kind() == UrlPattern.Kind.EXACT) {
            exact.put(pattern.stem(), rules);
        } else {
            wildcards.add(new Entry(pattern, rules));
        }
        if (!rules.uncoveredMethods().isEmpty()) {
            warnings.add(constraints.get(0).origin() + ": the constraint on " + pattern.text() + " leaves "
                    + String.join(", ", rules.uncoveredMethods()) + " open to everybody");
        }
    }
}
