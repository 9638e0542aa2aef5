package dev.wabi.security.constraint;

import dev.wabi.api.descriptor.SecurityConfig.Constraint;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rules on one URL pattern, by method. */
final class PatternRules {
    /** All that a 2.4 descriptor can name. */
    private static final Set<String> STANDARD = Set.of("GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS", "TRACE");

    private final Map<String, List<Rule>> byMethod = new HashMap<>();
    private final List<Rule> otherMethods;
    private final boolean mayNeedLogin;

    PatternRules(String pattern, List<Constraint> constraints, Set<String> definedRoles) {
        Set<String> named = new HashSet<>();
        for (Constraint constraint : constraints) {
            named.addAll(upperCase(constraint.methods()));
            named.addAll(upperCase(constraint.omittedMethods()));
        }
        Function<String, List<Rule>> own = method -> {
            List<Constraint> covering = constraints.stream()
                    .filter(constraint -> covers(constraint, method))
                    .toList();
            return covering.isEmpty() ? List.of() : List.of(Rule.combine(pattern, covering, definedRoles));
        };
        STANDARD.forEach(method -> byMethod.put(method, own.apply(method)));
        named.forEach(method -> byMethod.put(method, own.apply(method)));
        // HttpServlet answers HEAD with doGet, and a JSP answers a made-up method as it does GET.
        otherMethods = both(own.apply(""), own.apply("GET"));
        if (!named.contains("HEAD")) {
            byMethod.put("HEAD", otherMethods);
        }
        mayNeedLogin = Stream.concat(
                        otherMethods.stream(), byMethod.values().stream().flatMap(List::stream))
                .anyMatch(Rule::needsLogin);
    }

    boolean mayNeedLogin() {
        return mayNeedLogin;
    }

    /** A request must satisfy each of these. */
    List<Rule> rules(String method) {
        List<Rule> rules = byMethod.get(method);
        return rules != null
                ? rules
                : both(otherMethods, byMethod.getOrDefault(method.toUpperCase(Locale.ROOT), List.of()));
    }

    List<String> uncoveredMethods() {
        return STANDARD.stream()
                .filter(method -> rules(method).isEmpty())
                .sorted()
                .toList();
    }

    static List<Rule> both(List<Rule> first, List<Rule> second) {
        if (first.isEmpty() || second.isEmpty()) {
            return first.isEmpty() ? second : first;
        }
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }

    private static boolean covers(Constraint constraint, String method) {
        return constraint.methods().isEmpty()
                ? !upperCase(constraint.omittedMethods()).contains(method)
                : upperCase(constraint.methods()).contains(method);
    }

    private static List<String> upperCase(Set<String> methods) {
        return methods.stream().map(method -> method.toUpperCase(Locale.ROOT)).toList();
    }
}
