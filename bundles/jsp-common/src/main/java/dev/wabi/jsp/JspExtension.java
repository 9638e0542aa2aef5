package dev.wabi.jsp;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.extension.AppExtension;
import dev.wabi.api.extension.Attachment;
import dev.wabi.jsp.compile.JspEngine;
import dev.wabi.jsp.ecj.ReloadingCompiler;
import dev.wabi.jsp.ecj.SourceCompiler;
import dev.wabi.jsp.taglib.BundleLibraries;
import dev.wabi.jsp.taglib.TagLibraries;
import java.util.ServiceLoader;
import javax.servlet.ServletContext;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/** Gives every app the {@code jsp} servlet. Nothing is compiled or loaded until a page is asked for. */
@Component
public final class JspExtension implements AppExtension {
    private final JspEngine engine = ServiceLoader.load(JspEngine.class, JspEngine.class.getClassLoader())
            .findFirst()
            .orElseThrow();
    private final SourceCompiler compiler = new ReloadingCompiler();
    private final BundleLibraries bundleLibraries;

    @Activate
    public JspExtension(BundleContext context) {
        bundleLibraries = new BundleLibraries(context);
    }

    @Deactivate
    void deactivate() {
        engine.close();
    }

    @Override
    public String name() {
        return JSP;
    }

    @Override
    public Attachment attach(AppDefinition app, ServletContext context) {
        return new JspAttachment(app, context, new TagLibraries(app, bundleLibraries), engine, compiler);
    }
}
