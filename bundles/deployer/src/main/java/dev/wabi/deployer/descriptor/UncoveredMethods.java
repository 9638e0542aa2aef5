package dev.wabi.deployer.descriptor;

import dev.wabi.api.descriptor.SecurityConfig.Constraint;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Spells out Servlet 3.1's {@code <deny-uncovered-http-methods>}, since ignoring it would open what it closes. */
final class UncoveredMethods {
    private static final String NAME = "deny-uncovered-http-methods";

    private UncoveredMethods() {}

    static List<Constraint> denials(List<Constraint> constraints, Location location) {
        Map<String, List<Constraint>> byPattern = new LinkedHashMap<>();
        for (Constraint constraint : constraints) {
            for (String pattern : constraint.urlPatterns()) {
                byPattern.computeIfAbsent(pattern, key -> new ArrayList<>()).add(constraint);
            }
        }
        List<Constraint> denials = new ArrayList<>();
        byPattern.forEach((pattern, rules) -> denial(pattern, rules, location).ifPresent(denials::add));
        return denials;
    }

    private static Optional<Constraint> denial(String pattern, List<Constraint> rules, Location location) {
        Set<String> listed = new HashSet<>();
        Set<String> alwaysOmitted = null;
        for (Constraint rule : rules) {
            if (!rule.methods().isEmpty()) {
                listed.addAll(rule.methods());
            } else if (alwaysOmitted == null) {
                alwaysOmitted = new HashSet<>(rule.omittedMethods());
            } else {
                alwaysOmitted.retainAll(rule.omittedMethods());
            }
        }
        if (alwaysOmitted == null) {
            return Optional.of(new Constraint(
                    NAME,
                    List.of(pattern),
                    Set.of(),
                    listed,
                    Set.of(),
                    false,
                    location.lineInWebXml(),
                    location.origin()));
        }
        alwaysOmitted.removeAll(listed);
        return alwaysOmitted.isEmpty()
                ? Optional.empty()
                : Optional.of(new Constraint(
                        NAME,
                        List.of(pattern),
                        alwaysOmitted,
                        Set.of(),
                        Set.of(),
                        false,
                        location.lineInWebXml(),
                        location.origin()));
    }
}
