package dev.wabi.deployer.tomcat;

import static dev.wabi.api.security.AddressRules.ALLOW;
import static dev.wabi.api.security.AddressRules.ALLOW_PATTERN;
import static dev.wabi.api.security.AddressRules.DENY;
import static dev.wabi.api.security.AddressRules.DENY_PATTERN;
import static dev.wabi.api.security.AddressRules.DENY_STATUS;

import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.SecurityConfig;
import dev.wabi.api.security.AddressRules;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns the valves that filter addresses into address rules, and judges whether an app can do without each other one. */
final class Valves {
    private static final Map<String, String> AUTH_METHODS = Map.of(
            "BasicAuthenticator", "BASIC",
            "DigestAuthenticator", "DIGEST",
            "FormAuthenticator", "FORM",
            "SSLAuthenticator", "CLIENT-CERT",
            "NonLoginAuthenticator", "NONE");

    private final String authMethod;
    private final AppSettings operator;
    private final Map<String, String> rules = new HashMap<>();
    private @Nullable ContextElement proxyValve;

    Valves(SecurityConfig.@Nullable Login login, AppSettings operator) {
        authMethod = Objects.requireNonNullElse(login == null ? null : login.method(), "NONE")
                .toUpperCase(Locale.ROOT);
        this.operator = operator;
    }

    void add(ContextElement valve) {
        String className = valve.take("className").orElse("without a className");
        String name =
                className.startsWith("org.apache.catalina.") ? className.substring(className.lastIndexOf('.') + 1) : "";
        String advice = Counterparts.VALVES.get(name);
        if (name.equals("RemoteAddrValve")) {
            addAddressFilter(valve, ALLOW_PATTERN, DENY_PATTERN);
        } else if (name.equals("RemoteCIDRValve")) {
            addAddressFilter(valve, ALLOW, DENY);
        } else if (authMethod.equals(AUTH_METHODS.get(name))) {
            valve.ignoreRest("Wabi's " + authMethod + " login follows web.xml and the security. settings");
        } else if (advice != null) {
            valve.warn("the Valve " + name + " does not run; " + advice);
            proxyValve = name.equals("RemoteIpValve") ? valve : proxyValve;
        } else {
            valve.unguarded("the Valve " + className + " does not run, and may guard the app. " + wayOut(name));
        }
    }

    private static String wayOut(String name) {
        if (AUTH_METHODS.containsKey(name)) {
            return "Declare the auth-method " + AUTH_METHODS.get(name) + " in web.xml";
        }
        return switch (name) {
            case "RemoteHostValve" -> "Wabi looks up no host names; replace it by a RemoteCIDRValve or " + ALLOW;
            case "RewriteValve" -> "Move its rules to your proxy or to a filter, and remove it";
            default -> "Move its work to a filter or a plugin, and remove it";
        };
    }

    /** The address rules of all valves. What the operator allows replaces what the app does, in either notation. */
    AppSettings settings() {
        if (operatorAllows()) {
            rules.remove(ALLOW);
            rules.remove(ALLOW_PATTERN);
        } else if (proxyValve != null && !rules.isEmpty()) {
            proxyValve.unguarded("without the RemoteIpValve, the address rules may see only your proxy's address."
                    + " Set http.trustedProxies, and then remove the valve or set " + ALLOW + " for the app");
        }
        return new AppSettings(rules);
    }

    private boolean operatorAllows() {
        return operator.get(ALLOW).or(() -> operator.get(ALLOW_PATTERN)).isPresent();
    }

    private void addAddressFilter(ContextElement valve, String allowKey, String denyKey) {
        boolean withPort = valve.takeFlag("addConnectorPort").orElse(false);
        Map<String, String> own = new HashMap<>();
        Map.of("allow", allowKey, "deny", denyKey)
                .forEach((attribute, key) -> valve.take(attribute)
                        .filter(rule -> !rule.isEmpty())
                        // Only a pattern with a semicolon is matched against the port too.
                        .map(rule -> withPort && key.endsWith("Pattern") && !rule.contains(";")
                                ? "(?=.*;)(?:" + rule + ")"
                                : rule)
                        .ifPresent(rule -> own.put(key, rule)));
        if (own.isEmpty()) {
            valve.warn("the Valve has neither allow nor deny, so it refuses everyone, as on Tomcat");
            own.put(ALLOW_PATTERN, "nobody");
        }
        valve.take("denyStatus").ifPresent(status -> own.put(DENY_STATUS, status));
        if (valve.takeFlag("usePeerAddress").orElse(false) && !operatorAllows()) {
            valve.unguarded("usePeerAddress is not supported: rules see the client that a trusted proxy reports."
                    + " Remove it, or set " + ALLOW + " for the app");
        }
        if (valve.takeFlag("invalidAuthenticationWhenDeny").orElse(false)) {
            valve.warn("invalidAuthenticationWhenDeny is ignored; a client that is refused cannot log in instead");
        }
        valve.take("description");
        valve.takeRest()
                .keySet()
                .forEach(attribute -> valve.unguarded(
                        "the Valve has no attribute " + attribute + ", which may be meant as allow or deny. Mend it"));
        faultOf(own).ifPresentOrElse(valve::refuse, () -> own.forEach((key, rule) -> merge(valve, key, rule)));
    }

    private static Optional<String> faultOf(Map<String, String> rules) {
        try {
            new AddressRules(new AppSettings(rules));
            return Optional.empty();
        } catch (IllegalArgumentException malformed) {
            return Optional.of("the Valve is malformed as " + malformed.getMessage());
        }
    }

    /** A client must pass each valve. */
    private void merge(ContextElement valve, String key, String rule) {
        String earlier = rules.putIfAbsent(key, rule);
        if (earlier == null || earlier.equals(rule)) {
            return;
        }
        boolean samePorts = earlier.contains(";") == rule.contains(";");
        if (key.equals(DENY)) {
            rules.put(key, earlier + ", " + rule);
        } else if (key.equals(DENY_PATTERN)) {
            rules.put(key, "(?:" + earlier + ")|(?:" + rule + ")");
        } else if (key.equals(ALLOW_PATTERN) && samePorts) {
            rules.put(key, "(?=(?:" + earlier + ")$)(?:" + rule + ")");
        } else if (key.equals(DENY_STATUS)) {
            valve.warn("denyStatus is ignored; an earlier Valve has set " + earlier + " for all refusals");
        } else if (!operatorAllows()) {
            valve.refuse(
                    "an earlier Valve of this kind has an allow too. Join the two, or set " + ALLOW + " for the app");
        }
    }
}
