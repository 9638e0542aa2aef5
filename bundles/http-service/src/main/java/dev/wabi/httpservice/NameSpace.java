package dev.wabi.httpservice;

import dev.wabi.api.app.AliasedServlet;
import dev.wabi.api.app.Mount;
import dev.wabi.api.app.Router;
import dev.wabi.api.app.ServletGuard;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.servlet.Servlet;
import javax.servlet.ServletException;
import org.osgi.framework.Bundle;
import org.osgi.service.http.HttpContext;
import org.osgi.service.http.NamespaceException;

/** The aliases of all bundles. */
final class NameSpace {
    private final Router router;
    private final ContextApps apps;
    private final Map<String, Bundle> owners = new ConcurrentHashMap<>();
    private final Set<Servlet> servlets = Collections.newSetFromMap(new IdentityHashMap<>());

    /** An alias that is in use. */
    interface Registration {
        void remove(boolean destroyServlet);
    }

    NameSpace(Router router, ContextApps apps) {
        this.router = router;
        this.apps = apps;
    }

    Registration register(Bundle owner, AliasedServlet aliased, HttpContext context)
            throws NamespaceException, ServletException {
        reserve(owner, aliased);
        Mount mount = null;
        try {
            mount = mount(owner, aliased, context);
        } finally {
            if (mount == null) {
                free(aliased);
            }
        }
        Mount mounted = mount;
        return destroyServlet -> {
            try {
                mounted.remove(destroyServlet);
            } finally {
                free(aliased);
                apps.release(context);
            }
        };
    }

    /** Whether the search for a path goes on to another alias if this one declines it. */
    boolean hasAliasAbove(String alias) {
        for (int slash = alias.lastIndexOf('/'); slash > 0; slash = alias.lastIndexOf('/', slash - 1)) {
            if (owners.containsKey(alias.substring(0, slash))) {
                return true;
            }
        }
        return !alias.equals("/") && owners.containsKey("/");
    }

    private Mount mount(Bundle owner, AliasedServlet aliased, HttpContext context) throws ServletException {
        ServletGuard guard = (request, response, rest) -> {
            if (context.handleSecurity(request, response)) {
                rest.doFilter(request, response);
            }
        };
        Mount mount = null;
        try {
            mount = router.mount(
                    apps.acquire(owner, context),
                    new AliasedServlet(
                            aliased.alias(),
                            SerialServlet.wrapIfNeeded(aliased.servlet()),
                            aliased.initParams(),
                            aliased.claims(),
                            guard));
            return mount;
        } finally {
            if (mount == null) {
                apps.release(context);
            }
        }
    }

    private synchronized void reserve(Bundle owner, AliasedServlet aliased)
            throws NamespaceException, ServletException {
        Bundle holder = owners.get(aliased.alias());
        if (holder != null) {
            throw new NamespaceException("The alias " + aliased.alias() + " is in use by " + holder);
        }
        if (!servlets.add(aliased.servlet())) {
            throw new ServletException("The servlet for " + aliased.alias() + " is registered under another alias");
        }
        owners.put(aliased.alias(), owner);
    }

    private synchronized void free(AliasedServlet aliased) {
        owners.remove(aliased.alias());
        servlets.remove(aliased.servlet());
    }
}
