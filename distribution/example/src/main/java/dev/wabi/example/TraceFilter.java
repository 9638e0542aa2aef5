package dev.wabi.example;

import java.io.IOException;
import java.util.Optional;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;

/** Notes in the request that it has fired, under the name that web.xml gives it, and for which path. */
public final class TraceFilter implements Filter {
    private static final String PREFIX = "example.fired.";

    private String name = "";

    static Optional<String> firedFor(ServletRequest request, String name) {
        return Optional.ofNullable((String) request.getAttribute(PREFIX + name));
    }

    @Override
    public void init(FilterConfig config) {
        name = config.getFilterName();
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        // An include leaves the request's own path as it is (SRV.8.3.1).
        Object included = request.getAttribute("javax.servlet.include.request_uri");
        request.setAttribute(
                PREFIX + name, included != null ? included : ((HttpServletRequest) request).getRequestURI());
        chain.doFilter(request, response);
    }

    @Override
    public void destroy() {
        // It holds nothing.
    }
}
