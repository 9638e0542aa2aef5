package dev.wabi.whiteboard.instance;

import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import javax.servlet.FilterConfig;
import javax.servlet.ServletConfig;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** What a servlet, a filter or a preprocessor is given in its init. */
record ServiceConfig(String name, Map<String, String> params, ServletContext view)
        implements FilterConfig, ServletConfig {
    @Override
    public ServletContext getServletContext() {
        return view;
    }

    @Override
    public Enumeration<String> getInitParameterNames() {
        return Collections.enumeration(params.keySet());
    }

    @Override
    public @Nullable String getInitParameter(@Nullable String key) {
        return key == null ? null : params.get(key);
    }

    @Override
    public String getFilterName() {
        return name;
    }

    @Override
    public String getServletName() {
        return name;
    }
}
