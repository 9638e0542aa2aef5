package dev.wabi.dispatcher.context;

import dev.wabi.api.app.ServletGuard;
import java.io.IOException;
import java.io.Serializable;
import java.security.Principal;
import javax.servlet.FilterChain;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletRequestWrapper;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Has a servlet's guard decide before the rest of the chain runs. */
record GuardedChain(ServletGuard guard, FilterChain rest) implements FilterChain {
    private static final String AUTHENTICATION_TYPE = "org.osgi.service.http.authentication.type";
    private static final String REMOTE_USER = "org.osgi.service.http.authentication.remote.user";
    private static final String AUTHORIZATION = "org.osgi.service.useradmin.authorization";

    @Override
    public void doFilter(ServletRequest request, ServletResponse response) throws IOException, ServletException {

        HttpServletRequest given = (HttpServletRequest) request;
        guard.admit(isIdentified(given) ? given : new Identified(given), (HttpServletResponse) response, rest);
    }

    /** A forward or an include gets the very request that it was given (SRV.6.2.2). */
    private static boolean isIdentified(ServletRequest request) {
        return request instanceof Identified
                || (request instanceof ServletRequestWrapper wrapper && isIdentified(wrapper.getRequest()));
    }

    /** Answers with what the guard has left in the request's attributes (OSGi Compendium 102.7). */
    private static final class Identified extends HttpServletRequestWrapper {
        Identified(HttpServletRequest request) {
            super(request);
        }

        @Override
        public @Nullable String getAuthType() {
            return getAttribute(AUTHENTICATION_TYPE) instanceof String type ? type : super.getAuthType();
        }

        @Override
        public @Nullable String getRemoteUser() {
            return getAttribute(REMOTE_USER) instanceof String user ? user : super.getRemoteUser();
        }

        @Override
        public @Nullable Principal getUserPrincipal() {
            return getAttribute(REMOTE_USER) instanceof String user ? new RemoteUser(user) : super.getUserPrincipal();
        }

        @Override
        public boolean isUserInRole(String role) {
            Object authorization = getAttribute(AUTHORIZATION);
            return authorization == null ? super.isUserInRole(role) : hasRole(authorization, role);
        }

        /** By reflection, since Wabi does not import User Admin. */
        private static boolean hasRole(Object authorization, String role) {
            try {
                Class<?> type = Class.forName(
                        "org.osgi.service.useradmin.Authorization",
                        false,
                        authorization.getClass().getClassLoader());
                return Boolean.TRUE.equals(
                        type.getMethod("hasRole", String.class).invoke(authorization, role));
            } catch (ReflectiveOperationException | IllegalArgumentException failure) {
                throw new IllegalStateException(
                        "The attribute " + AUTHORIZATION + " cannot be asked for a role", failure);
            }
        }
    }

    private record RemoteUser(String name) implements Principal, Serializable {
        @Override
        public String getName() {
            return name;
        }
    }
}
