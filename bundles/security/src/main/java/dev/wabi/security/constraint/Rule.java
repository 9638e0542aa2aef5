package dev.wabi.security.constraint;

import dev.wabi.api.descriptor.SecurityConfig.Constraint;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The combination of all constraints on one pattern and method (SRV.12.8.1).
 *
 * @param roles those that are admitted, if {@code access} is ROLES
 * @param source the pattern and the lines that the rule comes from
 */
public record Rule(Access access, Set<String> roles, boolean confidential, String source) {
    /** Who may pass. */
    public enum Access {
        NOBODY,
        EVERYBODY,
        ANY_USER,
        ROLES
    }

    static Rule combine(String pattern, List<Constraint> constraints, Set<String> definedRoles) {
        Set<String> roles = new TreeSet<>();
        boolean excluded = false;
        boolean open = false;
        for (Constraint constraint : constraints) {
            Set<String> named = constraint.roles();
            if (named == null) {
                open = true;
            } else {
                excluded |= named.isEmpty();
                roles.addAll(named);
            }
        }
        if (roles.remove("*")) {
            roles.addAll(definedRoles);
        }
        // Servlet 3.1 gave ** this meaning, and newer descriptors deploy too.
        Access users = roles.contains("**") && !definedRoles.contains("**") ? Access.ANY_USER : Access.ROLES;
        String lines = constraints.stream().map(Constraint::origin).distinct().collect(Collectors.joining(", "));
        return new Rule(
                excluded ? Access.NOBODY : open ? Access.EVERYBODY : users,
                Collections.unmodifiableSet(roles),
                constraints.stream().allMatch(Constraint::confidential),
                pattern + " (" + lines + ")");
    }

    public boolean excludes() {
        return access == Access.NOBODY;
    }

    public boolean needsLogin() {
        return access == Access.ANY_USER || access == Access.ROLES;
    }

    /** Whether a user who has logged in may pass. */
    public boolean admits(Set<String> userRoles) {
        return access == Access.ROLES ? !Collections.disjoint(roles, userRoles) : !excludes();
    }

    public String describe() {
        String who = switch (access) {
            case NOBODY -> "admits nobody";
            case EVERYBODY -> "needs no login";
            case ANY_USER -> "needs a login";
            case ROLES ->
                roles.isEmpty()
                        ? "needs one of the app's roles, and the app defines none"
                        : "needs the role " + String.join(" or ", roles);
        };
        return source + " " + who + (confidential && !excludes() ? ", over HTTPS" : "");
    }
}
