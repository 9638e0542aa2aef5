package dev.wabi.jsp.engine;

import java.io.StringReader;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.util.logging.Level;
import javax.el.BeanELResolver;
import javax.el.CompositeELResolver;
import javax.el.ELResolver;
import javax.servlet.jsp.JspFactory;
import org.apache.jasper.compiler.JspRuntimeContext;
import org.apache.jasper.el.ELResolverImpl;
import org.apache.jasper.xmlparser.ParserUtils;
import org.xml.sax.InputSource;

/** Sets and clears Jasper's static fields. */
public final class Jasper {
    /** It warns of each Servlet 2.5 schema that the 2.4 API lacks, although no page needs one. */
    private static final java.util.logging.Logger SCHEMA_LOG =
            java.util.logging.Logger.getLogger("org.apache.tomcat.util.descriptor.DigesterFactory");

    private Jasper() {}

    /** Frameworks ask for the default factory from their listeners, so it must be there before any app starts. */
    public static void install() {
        try {
            // Its initialiser sets Jasper's own factory, which must not happen later.
            MethodHandles.lookup().ensureInitialized(JspRuntimeContext.class);
        } catch (IllegalAccessException e) {
            throw new LinkageError("Jasper is not the version that Wabi was built for", e);
        }
        JspFactory.setDefaultFactory(new PageContextFactory());
    }

    /** Makes every DTD and external entity of a TLD read as empty. */
    public static void stayOffline() {
        SCHEMA_LOG.setLevel(Level.SEVERE);
        ParserUtils.setEntityResolver((publicId, systemId) -> new InputSource(new StringReader("")));
    }

    /**
     * Drops the classes that the shared resolver of the JSP 2.0 expression API has seen, since they would keep their
     * app in memory. It has no method for that.
     */
    public static void forgetBeans() {
        try {
            Field field = CompositeELResolver.class.getDeclaredField("resolvers");
            field.setAccessible(true);
            ELResolver[] resolvers = (ELResolver[]) field.get(ELResolverImpl.getDefaultResolver());
            for (int i = 0; i < resolvers.length; i++) {
                if (resolvers[i] instanceof BeanELResolver) {
                    resolvers[i] = new BeanELResolver();
                }
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("The EL API is not the version that Wabi was built for", e);
        }
    }
}
