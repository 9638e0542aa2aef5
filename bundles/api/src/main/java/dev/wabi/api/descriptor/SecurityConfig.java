package dev.wabi.api.descriptor;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Constraints, login and declared roles (SRV.12).
 *
 * @param denyUncoveredMethods for the constraints that annotations and code add; those here have their denials already
 */
public record SecurityConfig(
        List<Constraint> constraints, @Nullable Login login, Set<String> roles, boolean denyUncoveredMethods) {
    public static final SecurityConfig NONE = new SecurityConfig(List.of(), null, Set.of());

    public SecurityConfig {
        constraints = List.copyOf(constraints);
        roles = Set.copyOf(roles);
    }

    public SecurityConfig(List<Constraint> constraints, @Nullable Login login, Set<String> roles) {
        this(constraints, login, roles, false);
    }

    /**
     * One {@code <web-resource-collection>} with the rules of its {@code <security-constraint>}.
     *
     * @param methods empty for all
     * @param omittedMethods those that a newer descriptor exempts
     * @param roles null without an {@code <auth-constraint>}; empty if it admits nobody
     * @param confidential whether the transport guarantee is INTEGRAL or CONFIDENTIAL
     * @param origin as for {@link ServletDefinition}
     */
    public record Constraint(
            String name,
            List<String> urlPatterns,
            Set<String> methods,
            Set<String> omittedMethods,
            @Nullable Set<String> roles,
            boolean confidential,
            int line,
            String origin) {
        public Constraint {
            urlPatterns = List.copyOf(urlPatterns);
            methods = Set.copyOf(methods);
            omittedMethods = Set.copyOf(omittedMethods);
            roles = roles == null ? null : Set.copyOf(roles);
        }

        public Constraint(
                String name,
                List<String> urlPatterns,
                Set<String> methods,
                Set<String> omittedMethods,
                @Nullable Set<String> roles,
                boolean confidential,
                int line) {
            this(name, urlPatterns, methods, omittedMethods, roles, confidential, line, Origins.ofLine(line));
        }
    }

    /**
     * The {@code <login-config>}.
     *
     * @param origin as for {@link ServletDefinition}
     */
    public record Login(
            @Nullable String method,
            @Nullable String realmName,
            @Nullable String loginPage,
            @Nullable String errorPage,
            int line,
            String origin) {
        public Login(
                @Nullable String method,
                @Nullable String realmName,
                @Nullable String loginPage,
                @Nullable String errorPage,
                int line) {
            this(method, realmName, loginPage, errorPage, line, Origins.ofLine(line));
        }
    }
}
