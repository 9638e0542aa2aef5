package dev.wabi.security.login;

import dev.wabi.api.descriptor.SecurityConfig;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import javax.servlet.RequestDispatcher;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletRequestWrapper;
import javax.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/** Shows an app's login page and its error page, in place of what was asked for. */
final class FormPages {
    private final ServletContext context;
    private final SecurityConfig.Login login;

    FormPages(ServletContext context, SecurityConfig.Login login) {
        this.context = context;
        this.login = login;
    }

    void showLogin(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
        show(login.loginPage(), request, response);
    }

    void showError(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
        show(login.errorPage() != null ? login.errorPage() : login.loginPage(), request, response);
    }

    /** Whether a header asks for a part of a resource, or for it only if it has changed. */
    static boolean isCondition(String header) {
        return header.regionMatches(true, 0, "If-", 0, 3) || header.equalsIgnoreCase("Range");
    }

    private void show(@Nullable String page, HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        RequestDispatcher dispatcher = page == null ? null : context.getRequestDispatcher(page);
        if (dispatcher == null) {
            throw new ServletException(login.origin() + ": FORM login needs a form-login-page in the app");
        }
        // The page comes under another page's URL, so no cache may keep it.
        response.setHeader("Cache-Control", "no-store");
        dispatcher.forward(new PlainGet(request), response);
    }

    /** The method and the conditions of the request were meant for another resource. */
    private static final class PlainGet extends HttpServletRequestWrapper {
        PlainGet(HttpServletRequest request) {
            super(request);
        }

        @Override
        public String getMethod() {
            return super.getMethod().equals("HEAD") ? "HEAD" : "GET";
        }

        @Override
        public @Nullable String getHeader(String name) {
            return isCondition(name) ? null : super.getHeader(name);
        }

        @Override
        public Enumeration<?> getHeaders(String name) {
            return isCondition(name) ? Collections.emptyEnumeration() : super.getHeaders(name);
        }

        @Override
        public long getDateHeader(String name) {
            return isCondition(name) ? -1 : super.getDateHeader(name);
        }
    }
}
