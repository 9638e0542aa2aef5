package dev.wabi.servlet4.registration;

import dev.wabi.api.descriptor.SecurityConfig.Constraint;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.servlet.HttpConstraintElement;
import javax.servlet.HttpMethodConstraintElement;
import javax.servlet.ServletSecurityElement;
import javax.servlet.annotation.ServletSecurity;
import org.jspecify.annotations.Nullable;

/** Spells a servlet's security element as the constraints of a descriptor (Servlet 4.0, 13.4.1.2 and 13.4.1.3). */
record ServletConstraints(String servlet, List<String> patterns, String origin) {
    List<Constraint> of(ServletSecurityElement security, boolean denyUncoveredMethods) {
        List<Constraint> constraints = new ArrayList<>();
        for (HttpMethodConstraintElement method : security.getHttpMethodConstraints()) {
            constraints.add(constraint(Set.of(method.getMethodName()), Set.of(), method));
        }
        Set<String> named = Set.copyOf(security.getMethodNames());
        if (admitted(security) != null || isConfidential(security)) {
            constraints.add(constraint(Set.of(), named, security));
        } else if (denyUncoveredMethods && !named.isEmpty()) {
            constraints.add(
                    constraint(Set.of(), named, new HttpConstraintElement(ServletSecurity.EmptyRoleSemantic.DENY)));
        }
        return constraints;
    }

    private Constraint constraint(Set<String> methods, Set<String> omitted, HttpConstraintElement rule) {
        return new Constraint(servlet, patterns, methods, omitted, admitted(rule), isConfidential(rule), 0, origin);
    }

    private static @Nullable Set<String> admitted(HttpConstraintElement rule) {
        return rule.getRolesAllowed().length == 0
                        && rule.getEmptyRoleSemantic() == ServletSecurity.EmptyRoleSemantic.PERMIT
                ? null
                : Set.copyOf(List.of(rule.getRolesAllowed()));
    }

    private static boolean isConfidential(HttpConstraintElement rule) {
        return rule.getTransportGuarantee() == ServletSecurity.TransportGuarantee.CONFIDENTIAL;
    }
}
