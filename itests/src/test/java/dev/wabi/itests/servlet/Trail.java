package dev.wabi.itests.servlet;

import java.io.IOException;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletResponse;

/** Adds its name to the request attribute {@code trail}, and to the header X-Trail where that is still possible. */
public class Trail implements Filter {
    private String name;

    @Override
    public void init(FilterConfig config) {
        name = config.getFilterName();
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        Object before = request.getAttribute("trail");
        String trail = before == null ? name : before + " " + name;
        request.setAttribute("trail", trail);
        ((HttpServletResponse) response).setHeader("X-Trail", trail);
        chain.doFilter(request, response);
    }

    @Override
    public void destroy() {}
}
