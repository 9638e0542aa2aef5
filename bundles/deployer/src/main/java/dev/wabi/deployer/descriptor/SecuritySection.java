package dev.wabi.deployer.descriptor;

import dev.wabi.api.descriptor.SecurityConfig;
import dev.wabi.api.descriptor.SecurityConfig.Constraint;
import dev.wabi.api.descriptor.SecurityConfig.Login;
import dev.wabi.api.descriptor.ServletDefinition;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The constraints, login and roles of a descriptor. Where a value is in doubt, the stricter reading holds. */
final class SecuritySection {
    private final List<Constraint> constraints = new ArrayList<>();
    private final Set<String> roles = new LinkedHashSet<>();
    private final PathRules paths;
    private final Findings findings;

    private SecuritySection(PathRules paths, Findings findings) {
        this.paths = paths;
        this.findings = findings;
    }

    static SecurityConfig read(XmlElement root, List<ServletDefinition> servlets, PathRules paths, Findings findings) {
        SecuritySection section = new SecuritySection(paths, findings);
        root.all("security-role").forEach(role -> section.roles.addAll(role.texts("role-name")));
        root.all("security-constraint").forEach(section::readConstraint);
        for (ServletDefinition servlet : servlets) {
            Stream.concat(
                            Stream.ofNullable(servlet.runAs()),
                            servlet.roleLinks().values().stream().sorted())
                    .forEach(role -> section.use(
                            role,
                            servlet.line() > 0
                                    ? new Location(Location.WEB_XML, servlet.line())
                                    : new Location(servlet.origin(), 0)));
        }
        XmlElement denyUncovered = root.last("deny-uncovered-http-methods");
        if (denyUncovered != null) {
            section.constraints.addAll(UncoveredMethods.denials(section.constraints, denyUncovered.location()));
        }
        return new SecurityConfig(section.constraints, section.login(root), section.roles, denyUncovered != null);
    }

    private void readConstraint(XmlElement element) {
        Set<String> admitted = admitted(element);
        boolean confidential = element.all("user-data-constraint").stream()
                .flatMap(rule -> rule.all("transport-guarantee").stream())
                .anyMatch(this::demandsTls);
        if (element.last("web-resource-collection") == null) {
            findings.warn(element, "<security-constraint> has no <web-resource-collection>, and protects nothing");
        }
        for (XmlElement collection : element.all("web-resource-collection")) {
            if (collection.last("url-pattern") == null) {
                findings.warn(collection, "<web-resource-collection> has no <url-pattern>, and protects nothing");
            }
            Set<String> methods = methods(collection);
            Set<String> omitted = Set.copyOf(collection.texts("http-method-omission"));
            if (!methods.isEmpty() && !omitted.isEmpty()) {
                findings.refuse(
                        collection, "<web-resource-collection> has both <http-method> and <http-method-omission>");
            }
            constraints.add(new Constraint(
                    Objects.requireNonNullElse(collection.text("web-resource-name"), ""),
                    paths.patterns(collection),
                    methods,
                    omitted,
                    admitted,
                    confidential,
                    element.lineInWebXml(),
                    element.origin()));
        }
    }

    private @Nullable Set<String> admitted(XmlElement constraint) {
        if (constraint.last("auth-constraint") == null) {
            return null;
        }
        Set<String> admitted = new LinkedHashSet<>();
        for (XmlElement rule : constraint.all("auth-constraint")) {
            for (String role : rule.texts("role-name")) {
                admitted.add(role);
                if (!role.equals("*") && !role.equals("**")) {
                    use(role, rule.location());
                }
            }
        }
        return admitted;
    }

    /** Like Tomcat, declares a role that the descriptor only uses. */
    private void use(String role, Location location) {
        if (roles.add(role)) {
            findings.add(new Finding(false, location, "the role '" + role + "' is not declared in a <security-role>"));
        }
    }

    private Set<String> methods(XmlElement collection) {
        Set<String> methods = new LinkedHashSet<>(collection.texts("http-method"));
        for (String method : collection.texts("http-method")) {
            String upperCase = method.toUpperCase(Locale.ROOT);
            if (methods.add(upperCase)) {
                findings.warn(collection, "the <http-method> '%s' is taken to cover %s".formatted(method, upperCase));
            }
        }
        return methods;
    }

    private boolean demandsTls(XmlElement guarantee) {
        if (!Set.of("NONE", "INTEGRAL", "CONFIDENTIAL").contains(guarantee.text())) {
            findings.warn(
                    guarantee,
                    "the <transport-guarantee> '" + guarantee.text() + "' is unknown, and is read as CONFIDENTIAL");
        }
        return !guarantee.text().equals("NONE");
    }

    private @Nullable Login login(XmlElement root) {
        XmlElement element = findings.single(root, "login-config");
        if (element == null) {
            return null;
        }
        XmlElement form = element.last("form-login-config");
        return new Login(
                element.text("auth-method"),
                element.text("realm-name"),
                form == null ? null : paths.page(form, "form-login-page"),
                form == null ? null : paths.page(form, "form-error-page"),
                element.lineInWebXml(),
                element.origin());
    }
}
