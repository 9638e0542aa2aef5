package dev.wabi.jsp.jasper6;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.extension.Injector;
import dev.wabi.jsp.compile.Translation;
import dev.wabi.jsp.jasper.JasperEngine;
import dev.wabi.jsp.taglib.TldLocation;
import java.io.IOException;
import java.io.StringReader;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.el.ELResolver;
import javax.servlet.ServletConfig;
import javax.servlet.ServletContext;
import javax.servlet.jsp.JspFactory;
import org.apache.AnnotationProcessor;
import org.apache.jasper.EmbeddedServletOptions;
import org.apache.jasper.JasperException;
import org.apache.jasper.JspCompilationContext;
import org.apache.jasper.compiler.JspRuntimeContext;
import org.apache.jasper.compiler.TldLocationsCache;
import org.apache.jasper.el.ELResolverImpl;
import org.apache.jasper.servlet.JspServletWrapper;
import org.apache.jasper.xmlparser.ParserUtils;
import org.jspecify.annotations.Nullable;
import org.xml.sax.InputSource;

/** JSP 2.1 on Jasper 6. Making one sets the default {@link JspFactory}, which frameworks ask for in their listeners. */
public final class Jasper6 extends JasperEngine {
    private static final Pattern NEWER_THAN_JSP_21 = Pattern.compile("must be used with a prefix|invalid expression"
            + "|undefined for the type (Http)?Servlet(Request|Response|Context)\\b");

    private final boolean injects = ApiLevel.running().isAbove(ApiLevel.SERVLET_2_4);

    public Jasper6() {
        super("6.0.53");
        // Its initialiser sets Jasper's own factory, which must not happen later.
        initialise(JspRuntimeContext.class.getName());
        JspFactory.setDefaultFactory(new PageContextFactory());
    }

    @Override
    protected String compile(String path, Translation translation) throws JasperException, IOException {
        // Every DTD and external entity of a TLD reads as empty.
        ParserUtils.setEntityResolver((publicId, systemId) -> new InputSource(new StringReader("")));
        ServletConfig config = new Jasper6Context(translation);
        ServletContext context = config.getServletContext();
        EmbeddedServletOptions options = new EmbeddedServletOptions(config, context);
        options.setTldLocationsCache(new TldLocationsCache(context) {
            @Override
            public String @Nullable [] getLocation(String uri) {
                TldLocation location = translation.sources().tagLibrary(uri);
                return location == null ? null : new String[] {location.container(), location.entry()};
            }
        });
        JspRuntimeContext runtime = onClassPathOf(translation, () -> new JspRuntimeContext(context, options));
        JspCompilationContext page = new JspServletWrapper(config, options, path, false, runtime).getJspEngineContext();
        page.compile();
        return page.getServletPackageName() + "." + page.getServletClassName();
    }

    @Override
    public Optional<String> advice(String message) {
        // The one method that Servlet 2.5 added.
        if (message.contains("getContextPath() is undefined for the type ServletContext")) {
            return Optional.of("The page needs --servlet-api 2.5");
        }
        return NEWER_THAN_JSP_21.matcher(message).find()
                ? Optional.of("A page that calls methods in EL, or uses EL 3.0 or Servlet 3.0, needs --servlet-api 4.0")
                : Optional.empty();
    }

    @Override
    protected void offerInjection(ServletContext context) {
        if (injects) {
            context.setAttribute(AnnotationProcessor.class.getName(), new TagAnnotations(Injector.of(context)));
        }
    }

    @Override
    protected ELResolver sharedResolver() {
        return ELResolverImpl.getDefaultResolver();
    }
}
