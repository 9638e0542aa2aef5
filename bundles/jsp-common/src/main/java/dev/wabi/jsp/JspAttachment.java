package dev.wabi.jsp;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.descriptor.JasperOptions;
import dev.wabi.api.descriptor.ListenerDefinition;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.ServletMapping;
import dev.wabi.api.extension.Attachment;
import dev.wabi.jsp.compile.JspEngine;
import dev.wabi.jsp.compile.JspOptions;
import dev.wabi.jsp.compile.Translator;
import dev.wabi.jsp.ecj.SourceCompiler;
import dev.wabi.jsp.page.PageServlet;
import dev.wabi.jsp.taglib.TagLibraries;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** JSP's part in one app. */
final class JspAttachment implements Attachment {
    private static final String SERVLET_NAME = "jsp";

    private final AppDefinition app;
    private final TagLibraries libraries;
    private final JspEngine engine;
    private final JspOptions options;
    private final Translator translator;

    JspAttachment(
            AppDefinition app,
            ServletContext context,
            TagLibraries libraries,
            JspEngine engine,
            SourceCompiler compiler) {
        this.app = app;
        this.libraries = libraries;
        this.engine = engine;
        options = new JspOptions(app);
        translator = new Translator(app, context, libraries, options, engine, compiler);
        engine.attach(app.classLoader(), context, options);
    }

    @Override
    public List<ListenerDefinition> listeners() {
        Set<String> names = new LinkedHashSet<>(libraries.listeners());
        app.descriptor().listeners().forEach(declared -> names.remove(declared.className()));
        return names.stream().map(name -> new ListenerDefinition(name, 0)).toList();
    }

    @Override
    public List<ServletDefinition> servlets() {
        return List.of(ServletDefinition.of(SERVLET_NAME, JasperOptions.SERVLET_CLASS, Map.of()));
    }

    @Override
    public List<ServletMapping> mappings() {
        return Stream.concat(Stream.of("*.jsp", "*.jspx"), app.descriptor().jsp().urlPatterns().stream())
                .distinct()
                .map(pattern -> new ServletMapping(SERVLET_NAME, pattern, 0))
                .toList();
    }

    @Override
    public @Nullable Servlet createServlet(ServletDefinition definition) {
        if (definition.jspFile() != null) {
            return new PageServlet(translator, definition.jspFile());
        }
        return JasperOptions.SERVLET_CLASS.equals(definition.className())
                ? new PageServlet(translator, definition.initParams().get("jspFile"))
                : null;
    }

    @Override
    public void detach() {
        engine.detach(app.classLoader(), options);
    }
}
