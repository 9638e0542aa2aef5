package dev.wabi.api.app;

import java.util.Map;
import java.util.function.Predicate;
import javax.servlet.Servlet;

/**
 * A servlet in the name space of the Http Service.
 *
 * @param alias {@code /}, or a path that does not end in a slash
 * @param claims asked with a request's decoded path; if it declines, the search goes on with shorter aliases
 */
public record AliasedServlet(String alias, Servlet servlet, Map<String, String> initParams, Predicate<String> claims) {}
