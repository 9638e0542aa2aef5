package dev.wabi.manager.access;

import java.io.IOException;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Keeps the manager out of frames, other apps' dispatches and stale caches, and lets it load only its own files. */
public final class HardeningFilter implements Filter {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self';"
            + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'";

    @Override
    public void init(FilterConfig config) {}

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletResponse answer = (HttpServletResponse) response;
        // Constraints do not apply to a dispatch (SRV.12.2), and the manager itself makes none.
        if (request.getAttribute("javax.servlet.forward.request_uri") != null
                || request.getAttribute("javax.servlet.include.request_uri") != null
                || ((HttpServletRequest) request).getRemoteUser() == null) {
            answer.sendError(HttpServletResponse.SC_FORBIDDEN);
            return;
        }
        answer.setHeader("Content-Security-Policy", POLICY);
        answer.setHeader("X-Content-Type-Options", "nosniff");
        answer.setHeader("Cross-Origin-Opener-Policy", "same-origin");
        answer.setHeader("Cache-Control", "private, no-cache");
        chain.doFilter(request, response);
    }

    @Override
    public void destroy() {}
}
