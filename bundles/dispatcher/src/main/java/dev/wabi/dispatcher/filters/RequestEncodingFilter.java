package dev.wabi.dispatcher.filters;

import java.io.IOException;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;

/** Gives a request its character encoding, where the client names none or in any case. */
final class RequestEncodingFilter implements Filter {
    private String encoding = "";
    private boolean overrulesClient;

    @Override
    public void init(FilterConfig config) throws ServletException {
        FilterParameters given = new FilterParameters(config);
        encoding = given.take("encoding", "\\S*", "");
        overrulesClient = given.takeFlag("ignore", false);
        given.requireAllTaken();
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (!encoding.isEmpty() && (overrulesClient || request.getCharacterEncoding() == null)) {
            request.setCharacterEncoding(encoding);
        }
        chain.doFilter(request, response);
    }

    @Override
    public void destroy() {}
}
