package dev.wabi.security;

import dev.wabi.api.extension.Caller;
import dev.wabi.api.extension.GuardedRequest;
import dev.wabi.api.extension.RequestGuard;
import dev.wabi.api.http.Origin;
import dev.wabi.security.constraint.Constraints;
import dev.wabi.security.constraint.Rule;
import dev.wabi.security.login.LoginPostponed;
import dev.wabi.security.login.Mechanism;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Applies one app's constraints to a request, in the order of SRV.12.8.2: exclusion, transport, login, role. */
final class ConstraintGuard implements RequestGuard {

    private final String app;
    private final Constraints constraints;
    private final Mechanism mechanism;
    private final BooleanSupplier appChallenges;
    private final Supplier<@Nullable Origin> secureOrigin;

    /** @param appChallenges whether the app's code asks for logins, on paths of its own choice */
    ConstraintGuard(
            String app,
            Constraints constraints,
            Mechanism mechanism,
            BooleanSupplier appChallenges,
            Supplier<@Nullable Origin> secureOrigin) {
        this.app = app;
        this.constraints = constraints;
        this.mechanism = mechanism;
        this.appChallenges = appChallenges;
        this.secureOrigin = secureOrigin;
    }

    @Override
    public boolean admit(GuardedRequest request, HttpServletResponse response) throws IOException, ServletException {
        try {
            return decide(request, response);
        } catch (LoginPostponed postponed) {
            postponed.answer(app, response);
            return false;
        }
    }

    private boolean decide(GuardedRequest request, HttpServletResponse response)
            throws IOException, ServletException, LoginPostponed {
        List<Rule> rules = constraints.rules(request.getMethod(), request.paths());
        if (mechanism.isLoginAction(request)) {
            if (transportFits(rules, request, response)) {
                mechanism.logIn(request, response);
            }
            return false;
        }
        if (!passesBeforeLogin(rules, request, response)) {
            return false;
        }
        if ((constraints.mayNeedLogin(request.paths()) || appChallenges.getAsBoolean()) && mechanism.resume(request)) {
            // It is another request now, and may have another method.
            rules = constraints.rules(request.getMethod(), request.paths());
            if (!passesBeforeLogin(rules, request, response)) {
                return false;
            }
        }
        if (!rules.isEmpty() && !request.getMethod().equals("POST")) {
            response.setHeader("Cache-Control", "private");
        }
        if (rules.stream().noneMatch(Rule::needsLogin)) {
            request.identify(() -> mechanism.remembered(request));
            return true;
        }
        Caller caller = mechanism.authenticate(request, response);
        if (caller == null) {
            return false;
        }
        request.identify(() -> caller);
        return rules.stream().allMatch(rule -> rule.admits(caller.roles())) || forbid(response);
    }

    private boolean passesBeforeLogin(List<Rule> rules, GuardedRequest request, HttpServletResponse response)
            throws IOException {
        if (rules.isEmpty()) {
            return true;
        }
        return rules.stream().anyMatch(Rule::excludes) ? forbid(response) : transportFits(rules, request, response);
    }

    private boolean transportFits(List<Rule> rules, GuardedRequest request, HttpServletResponse response)
            throws IOException {
        if (request.isSecure() || rules.stream().noneMatch(Rule::confidential)) {
            return true;
        }
        Origin secure = secureOrigin.get();
        if (secure == null) {
            response.sendError(HttpServletResponse.SC_FORBIDDEN, "This resource needs HTTPS");
            return false;
        }
        String query = request.getQueryString();
        response.sendRedirect(new Origin(secure.scheme(), request.getServerName(), secure.port()).url()
                + request.getRequestURI()
                + (query == null ? "" : "?" + query));
        return false;
    }

    private static boolean forbid(HttpServletResponse response) throws IOException {
        response.sendError(HttpServletResponse.SC_FORBIDDEN);
        return false;
    }

    @Override
    public List<String> explain(String method, String path) {
        List<Rule> rules = constraints.rules(method, List.of(path));
        List<String> lines = new ArrayList<>(rules.stream().map(Rule::describe).toList());
        if (rules.stream().anyMatch(Rule::needsLogin)) {
            lines.add(mechanism.describe());
        }
        return lines;
    }
}
