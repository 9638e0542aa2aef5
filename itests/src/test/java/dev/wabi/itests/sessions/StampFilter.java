package dev.wabi.itests.sessions;

import dev.wabi.api.plugin.PluginFilter;
import java.io.IOException;
import java.io.Serializable;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletRequest;
import org.osgi.service.component.annotations.Component;

/** A plugin that puts an object of its own class into the session. */
@Component
@PluginFilter(app = "/stamped", patterns = "/*")
public class StampFilter implements Filter {
    public record Stamp() implements Serializable {}

    @Override
    public void init(FilterConfig config) {}

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (request.getParameter("stamp") != null) {
            ((HttpServletRequest) request).getSession().setAttribute("stamp", new Stamp());
        }
        chain.doFilter(request, response);
    }

    @Override
    public void destroy() {}
}
