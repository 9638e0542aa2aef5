package dev.wabi.dispatcher.filters;

import java.io.IOException;
import java.util.Enumeration;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs the head of each request, for debugging. It leaves the body alone, so that the app sees what it would without. */
final class RequestLogFilter implements Filter {
    private static final Logger LOG = LoggerFactory.getLogger(RequestLogFilter.class);

    @Override
    public void init(FilterConfig config) {}

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest http = (HttpServletRequest) request;
        String query = http.getQueryString();
        StringBuilder head = new StringBuilder(http.getMethod() + " " + http.getRequestURI()
                + (query == null ? "" : "?" + query) + " from " + http.getRemoteAddr());
        for (Enumeration<?> names = http.getHeaderNames(); names.hasMoreElements(); ) {
            String name = (String) names.nextElement();
            for (Enumeration<?> values = http.getHeaders(name); values.hasMoreElements(); ) {
                head.append('\n').append(name).append(": ").append(values.nextElement());
            }
        }
        LOG.info("{}", head);
        chain.doFilter(request, response);
    }

    @Override
    public void destroy() {}
}
