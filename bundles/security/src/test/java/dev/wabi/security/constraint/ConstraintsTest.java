package dev.wabi.security.constraint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.wabi.api.descriptor.SecurityConfig.Constraint;
import dev.wabi.security.constraint.Rule.Access;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConstraintsTest {
    private static final Set<String> DEFINED = Set.of("a", "b", "c");
    private static final List<String> METHODS = List.of("GET", "POST", "PUT", "DELETE");
    private static final List<String> PATTERNS =
            List.of("/", "/*", "/x", "/x/*", "/x/y/*", "/x/y", "/xy/*", "*.jsp", "*.do", "/x/p.jsp");

    @Test
    void theExampleOfTheSpecificationGivesItsTable() {
        Constraints constraints = of(
                constraint(
                        List.of("/*", "/acme/wholesale/*", "/acme/retail/*"), Set.of("DELETE", "PUT"), Set.of(), false),
                constraint(List.of("/acme/wholesale/*"), Set.of("GET", "PUT"), Set.of("SALESCLERK"), false),
                constraint(List.of("/acme/wholesale/*"), Set.of("GET", "POST"), Set.of("CONTRACTOR"), true),
                constraint(List.of("/acme/retail/*"), Set.of("GET", "POST"), Set.of("CONTRACTOR", "HOMEOWNER"), false));

        assertThat(verdict(constraints, "DELETE", "/any")).endsWith("admits nobody");
        assertThat(verdict(constraints, "GET", "/any")).isEmpty();
        assertThat(verdict(constraints, "PUT", "/acme/wholesale/x")).endsWith("admits nobody");
        assertThat(verdict(constraints, "GET", "/acme/wholesale/x")).endsWith("CONTRACTOR or SALESCLERK");
        assertThat(verdict(constraints, "POST", "/acme/wholesale/x")).endsWith("role CONTRACTOR, over HTTPS");
        assertThat(verdict(constraints, "POST", "/acme/retail")).endsWith("CONTRACTOR or HOMEOWNER");
    }

    @Test
    void otherSpellingsOfAMethodGetItsRule() {
        Constraints constraints = of(
                constraint(List.of("/read"), Set.of("GET"), Set.of("a"), false),
                constraint(List.of("/write"), Set.of("post"), Set.of("a"), false));

        for (String method : List.of("HEAD", "get", "Head", "MADE-UP")) {
            assertThat(verdict(constraints, method, "/read")).as(method).endsWith("role a");
            assertThat(verdict(constraints, method, "/write")).as(method).isEmpty();
        }
        assertThat(verdict(constraints, "POST", "/write")).endsWith("role a");
        assertThat(verdict(constraints, "Post", "/write")).endsWith("role a");
        assertThat(verdict(constraints, "POST", "/read")).isEmpty();
        assertThat(constraints.warnings().get(0)).contains("/read leaves DELETE, OPTIONS, POST, PUT, TRACE open");
    }

    @Test
    void onlyAPathWithARoleForSomeMethodMayNeedALogin() {
        Constraints constraints = of(
                constraint(List.of("/*"), Set.of(), null, true),
                constraint(List.of("/order"), Set.of("POST"), Set.of("a"), false));

        assertThat(constraints.mayNeedLogin(List.of("/style.css"))).isFalse();
        assertThat(constraints.mayNeedLogin(List.of("/order"))).isTrue();
    }

    @Test
    void headKeepsARuleOfItsOwn() {
        Constraints constraints = of(
                constraint(List.of("/x"), Set.of("GET"), Set.of("a"), false),
                constraint(List.of("/x"), Set.of("HEAD"), null, false),
                new Constraint("", List.of("/y"), Set.of(), Set.of("GET"), Set.of(), false, 7));

        assertThat(verdict(constraints, "HEAD", "/x")).endsWith("needs no login");
        assertThat(verdict(constraints, "GET", "/y")).isEmpty();
        assertThat(verdict(constraints, "get", "/y")).endsWith("admits nobody");
    }

    @Test
    void randomConstraintsAgreeWithAPlainReadingOfTheSpecification() {
        Random random = new Random(12);
        for (int round = 0; round < 1500; round++) {
            List<Constraint> all = new ArrayList<>();
            for (int i = random.nextInt(7); i >= 0; i--) {
                Set<String> roles = random.nextInt(5) == 0 ? null : some(random, List.of("a", "b", "z", "*"));
                all.add(constraint(
                        List.copyOf(some(random, PATTERNS)), some(random, METHODS), roles, random.nextBoolean()));
            }
            Constraints constraints = new Constraints(all, DEFINED);
            for (int i = 0; i < 10; i++) {
                String path = pick(random, List.of("", "/x", "/x/y", "/xy", "/q.do"))
                        + pick(random, List.of("/", "/x", "/y", "/p.jsp", "/p.do", "/p.jspx"));
                check(constraints, all, pick(random, METHODS), path);
            }
        }
    }

    private static void check(Constraints constraints, List<Constraint> all, String method, String path) {
        String best = candidates(path).stream()
                .filter(pattern ->
                        all.stream().anyMatch(each -> each.urlPatterns().contains(pattern)))
                .findFirst()
                .orElse("none");
        List<Constraint> applying = all.stream()
                .filter(each -> each.urlPatterns().contains(best))
                .filter(each -> each.methods().isEmpty() || each.methods().contains(method))
                .toList();
        List<Rule> rules = constraints.rules(method, List.of(path));
        assertThat(rules).as("%s %s under %s", method, path, all).hasSize(applying.isEmpty() ? 0 : 1);
        for (Rule rule : rules) {
            boolean excluded = applying.stream().anyMatch(each -> Set.of().equals(each.roles()));
            boolean open = applying.stream().anyMatch(each -> each.roles() == null);
            assertThat(rule.access()).isEqualTo(excluded ? Access.NOBODY : open ? Access.EVERYBODY : Access.ROLES);
            assertThat(rule.confidential()).isEqualTo(applying.stream().allMatch(Constraint::confidential));
            for (String role : List.of("a", "b", "c", "z", "*")) {
                boolean named = applying.stream()
                        .anyMatch(each -> each.roles() == null
                                || (!role.equals("*") && each.roles().contains(role))
                                || (DEFINED.contains(role) && each.roles().contains("*")));
                assertThat(rule.admits(Set.of(role))).isEqualTo(named && !excluded);
            }
        }
    }

    /** The patterns that match a path, the best first (SRV.11.1). */
    private static List<String> candidates(String path) {
        List<String> patterns = new ArrayList<>(path.equals("/") ? List.of() : List.of(path));
        for (int end = path.length(); end >= 0; end = path.lastIndexOf('/', end - 1)) {
            patterns.add(path.substring(0, end) + "/*");
        }
        if (path.lastIndexOf('.') > path.lastIndexOf('/')) {
            patterns.add("*" + path.substring(path.lastIndexOf('.')));
        }
        patterns.add("/");
        return patterns;
    }

    private static Set<String> some(Random random, List<String> choices) {
        return Stream.generate(() -> pick(random, choices))
                .limit(random.nextInt(4))
                .collect(Collectors.toSet());
    }

    private static String pick(Random random, List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static String verdict(Constraints constraints, String method, String path) {
        return constraints.rules(method, List.of(path)).stream()
                .map(Rule::describe)
                .collect(Collectors.joining("; "));
    }

    private static Constraints of(Constraint... constraints) {
        return new Constraints(List.of(constraints), DEFINED);
    }

    private static Constraint constraint(List<String> patterns, Set<String> methods, Set<String> roles, boolean tls) {
        return new Constraint("", patterns, methods, Set.of(), roles, tls, 7);
    }
}
