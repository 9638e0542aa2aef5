package dev.wabi.example.plugin;

import dev.wabi.api.plugin.PluginFilter;
import dev.wabi.api.plugin.Position;
import java.io.IOException;
import javax.servlet.Filter;
import javax.servlet.FilterChain;
import javax.servlet.FilterConfig;
import javax.servlet.ServletException;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.http.HttpServletResponse;
import org.osgi.service.component.annotations.Component;

/** Marks each response of the example, and puts the plugin's page into its menu. */
@Component(service = Filter.class)
@PluginFilter(app = "/example", name = "plugin-menu", patterns = "/*", position = Position.BEFORE)
public final class MenuFilter implements Filter {
    @Override
    public void init(FilterConfig config) {
        // It has no parameters.
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        ((HttpServletResponse) response).setHeader("X-Example-Plugin", "active");
        request.setAttribute("example.pluginPage", PluginPage.PATH);
        chain.doFilter(request, response);
    }

    @Override
    public void destroy() {
        // It holds nothing.
    }
}
