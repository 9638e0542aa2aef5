package dev.wabi.jsp.jasper9;

import dev.wabi.api.extension.Injector;
import dev.wabi.jsp.compile.Translation;
import dev.wabi.jsp.jasper.JasperEngine;
import java.io.IOException;
import javax.el.ELResolver;
import javax.servlet.ServletConfig;
import javax.servlet.ServletContext;
import javax.servlet.jsp.JspFactory;
import javax.servlet.jsp.PageContext;
import org.apache.jasper.EmbeddedServletOptions;
import org.apache.jasper.JasperException;
import org.apache.jasper.JspCompilationContext;
import org.apache.jasper.compiler.JspRuntimeContext;
import org.apache.jasper.el.ELContextImpl;
import org.apache.jasper.runtime.JspFactoryImpl;
import org.apache.jasper.servlet.JspServletWrapper;
import org.apache.juli.logging.LogFactory;
import org.apache.tomcat.InstanceManager;
import org.jspecify.annotations.Nullable;

/**
 * JSP 2.3 and EL 3.0 on Jasper 9. Making one sets the default {@link JspFactory}, which frameworks ask for in their
 * listeners.
 */
public final class Jasper9 extends JasperEngine {
    public Jasper9() {
        super("9.0.117");
        // Later it would look for a logger on the class path of whichever app comes first.
        initialise(LogFactory.class.getName());
        JspFactory.setDefaultFactory(new JspFactoryImpl() {
            @Override
            public void releasePageContext(@Nullable PageContext context) {
                if (context != null && context.getOut().getBufferSize() > MAX_POOLED_BUFFER) {
                    context.release();
                } else {
                    super.releasePageContext(context);
                }
            }
        });
    }

    @Override
    protected String compile(String path, Translation translation) throws JasperException, IOException {
        ServletConfig config = new Jasper9Context(translation);
        ServletContext context = config.getServletContext();
        EmbeddedServletOptions options = new EmbeddedServletOptions(config, context);
        options.setTldCache(new TldReader(context, translation.sources()));
        JspRuntimeContext runtime = onClassPathOf(translation, () -> new JspRuntimeContext(context, options));
        JspCompilationContext page = new JspServletWrapper(config, options, path, runtime).getJspEngineContext();
        page.compile();
        return page.getFQCN();
    }

    @Override
    protected void offerInjection(ServletContext context) {
        context.setAttribute(
                InstanceManager.class.getName(), new TagInstances(Injector.of(context), context.getClassLoader()));
    }

    @Override
    protected ELResolver sharedResolver() {
        return ELContextImpl.getDefaultResolver(Jasper9Hooks.expressionFactory());
    }
}
