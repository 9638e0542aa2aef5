package dev.wabi.httpservice;

import dev.wabi.api.app.AliasedServlet;
import dev.wabi.api.app.AppEngine;
import dev.wabi.api.app.ResourceServlet;
import java.util.Collections;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.service.http.HttpContext;
import org.osgi.service.http.HttpService;
import org.osgi.service.http.NamespaceException;

/** One bundle's view of the Http Service. */
final class BundleHttpService implements HttpService {
    private final Bundle owner;
    private final NameSpace nameSpace;
    private final AppEngine engine;
    private final Map<String, NameSpace.Registration> registrations = new HashMap<>();
    private boolean released;

    BundleHttpService(Bundle owner, NameSpace nameSpace, AppEngine engine) {
        this.owner = owner;
        this.engine = engine;
        this.nameSpace = nameSpace;
    }

    @Override
    public void registerServlet(
            @Nullable String alias,
            @Nullable Servlet servlet,
            @Nullable Dictionary<?, ?> initParams,
            @Nullable HttpContext context)
            throws ServletException, NamespaceException {
        String checked = checkedAlias(alias);
        if (servlet == null) {
            throw new IllegalArgumentException("The servlet for " + alias + " is null");
        }
        register(new AliasedServlet(checked, servlet, strings(initParams), path -> true), orDefault(context));
    }

    @Override
    public void registerResources(@Nullable String alias, @Nullable String name, @Nullable HttpContext context)
            throws NamespaceException {
        String checked = checkedAlias(alias);
        if (name == null || (name.endsWith("/") && !name.equals("/"))) {
            throw new IllegalArgumentException("A resource name does not end in a slash, unless it is /: " + name);
        }
        HttpContext source = orDefault(context);
        ResourceServlet servlet = engine.resourceServlet(name, source::getResource);
        int aliasLength = checked.equals("/") ? 0 : checked.length();
        // With no alias left to try, handleSecurity is asked before a 404 tells what is there and what is not.
        Predicate<String> claims =
                path -> !nameSpace.hasAliasAbove(checked) || servlet.has(path.substring(aliasLength));
        try {
            register(new AliasedServlet(checked, servlet, Map.of(), claims), source);
        } catch (ServletException failure) {
            throw new NamespaceException(String.valueOf(failure.getMessage()), failure);
        }
    }

    @Override
    public void unregister(@Nullable String alias) {
        NameSpace.Registration registration;
        synchronized (registrations) {
            registration = registrations.remove(alias);
        }
        if (registration == null) {
            throw new IllegalArgumentException(owner + " has not registered the alias " + alias);
        }
        registration.remove(true);
    }

    @Override
    public HttpContext createDefaultHttpContext() {
        return new DefaultHttpContext(owner);
    }

    /** The servlets are not destroyed, as their bundle may have stopped (102.2). */
    void release() {
        List<NameSpace.Registration> left;
        synchronized (registrations) {
            released = true;
            left = List.copyOf(registrations.values());
            registrations.clear();
        }
        left.forEach(registration -> registration.remove(false));
    }

    private void register(AliasedServlet servlet, HttpContext context) throws ServletException, NamespaceException {
        if (!isReleased()) {
            NameSpace.Registration registration = nameSpace.register(owner, servlet, context);
            synchronized (registrations) {
                if (!released) {
                    registrations.put(servlet.alias(), registration);
                    return;
                }
            }
            registration.remove(false);
        }
        throw new IllegalStateException("This Http Service has been released or has gone");
    }

    private boolean isReleased() {
        synchronized (registrations) {
            return released;
        }
    }

    private HttpContext orDefault(@Nullable HttpContext context) {
        return context != null ? context : createDefaultHttpContext();
    }

    private static String checkedAlias(@Nullable String alias) {
        if (alias == null || !alias.startsWith("/") || (alias.endsWith("/") && !alias.equals("/"))) {
            throw new IllegalArgumentException(
                    "An alias starts with a slash and, unless it is /, does not end in one: " + alias);
        }
        return alias;
    }

    private static Map<String, String> strings(@Nullable Dictionary<?, ?> params) {
        Map<String, String> strings = new LinkedHashMap<>();
        if (params != null) {
            for (Object key : Collections.list(params.keys())) {
                strings.put(key.toString(), String.valueOf(params.get(key)));
            }
        }
        return strings;
    }
}
