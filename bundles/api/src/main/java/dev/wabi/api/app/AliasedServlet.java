package dev.wabi.api.app;

import java.util.Map;
import java.util.function.Predicate;
import javax.servlet.Servlet;
import org.jspecify.annotations.Nullable;

/**
 * A servlet in the name space of the Http Service.
 *
 * @param alias {@code /}, or a path that does not end in a slash
 * @param claims asked with a request's decoded path; if it declines, the search goes on with shorter aliases
 * @param guard null if anybody may reach it
 */
public record AliasedServlet(
        String alias,
        Servlet servlet,
        Map<String, String> initParams,
        Predicate<String> claims,
        @Nullable ServletGuard guard) {
    public AliasedServlet(String alias, Servlet servlet, Map<String, String> initParams, Predicate<String> claims) {
        this(alias, servlet, initParams, claims, null);
    }

    public String name() {
        return initParams.getOrDefault("servlet-name", alias);
    }

    public boolean asyncSupported() {
        return Boolean.parseBoolean(initParams.get("async-supported"));
    }
}
