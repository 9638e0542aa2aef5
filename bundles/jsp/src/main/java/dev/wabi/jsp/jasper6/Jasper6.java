package dev.wabi.jsp.jasper6;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wabi.api.background.Liveness;
import dev.wabi.jsp.compile.JspEngine;
import dev.wabi.jsp.compile.JspOptions;
import dev.wabi.jsp.compile.Translation;
import dev.wabi.jsp.taglib.TldLocation;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.el.BeanELResolver;
import javax.el.CompositeELResolver;
import javax.el.ELResolver;
import javax.servlet.ServletConfig;
import javax.servlet.ServletContext;
import javax.servlet.jsp.JspFactory;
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
public final class Jasper6 implements JspEngine {
    private static final String SCHEMA_LOOKUP = "org.apache.tomcat.util.descriptor.DigesterFactory";

    /** It warns of each Servlet 2.5 schema that the 2.4 API lacks, although no page needs one. */
    private static final Logger SCHEMA_LOG = Logger.getLogger(SCHEMA_LOOKUP);

    /** Several times what Jasper's static initialisers need. */
    private static final int INITIALISATION_BYTES = 4 << 20;

    private final Liveness.Watch liveness;
    private boolean initialised;
    private volatile boolean unusable;

    public Jasper6() {
        StartupProperties.logIgnored();
        // Its initialiser sets Jasper's own factory, which must not happen later.
        initialise(JspRuntimeContext.class.getName());
        JspFactory.setDefaultFactory(new PageContextFactory());
        liveness = Liveness.watch("JSP engine", () -> !unusable);
    }

    @Override
    public String version() {
        return "Jasper 6.0.53 " + StartupProperties.options();
    }

    @Override
    public void attach(ClassLoader app, JspOptions options) {
        OptionHooks.add(app, options);
    }

    @Override
    public void detach(ClassLoader app, JspOptions options) {
        OptionHooks.remove(app, options);
        forgetBeans();
    }

    @Override
    public String translate(String path, Translation translation) throws JasperException, IOException {
        initialiseOnce();
        StartupProperties.logChanges();
        ServletConfig config = new CompilerContext(translation).config();
        ServletContext context = config.getServletContext();
        EmbeddedServletOptions options = new EmbeddedServletOptions(config, context);
        options.setTldLocationsCache(new TldLocationsCache(context) {
            @Override
            public String @Nullable [] getLocation(String uri) {
                TldLocation location = translation.sources().tagLibrary(uri);
                return location == null ? null : new String[] {location.container(), location.entry()};
            }
        });
        JspRuntimeContext runtime;
        Thread thread = Thread.currentThread();
        ClassLoader original = thread.getContextClassLoader();
        // This constructor takes the class path from the thread.
        thread.setContextClassLoader(translation.classLoader());
        try {
            runtime = new JspRuntimeContext(context, options);
        } finally {
            thread.setContextClassLoader(original);
        }
        JspCompilationContext page = new JspServletWrapper(config, options, path, false, runtime).getJspEngineContext();
        page.compile();
        return page.getServletPackageName() + "." + page.getServletClassName();
    }

    @Override
    public void close() {
        liveness.close();
    }

    /**
     * A class whose static initialiser runs out of memory is lost for good. So all of them run at one moment, when there
     * is room, and not whenever some page first needs them.
     */
    @SuppressWarnings("ReachabilityFenceUsage") // It only keeps the allocation from being optimised away.
    private synchronized void initialiseOnce() throws IOException {
        if (initialised) {
            return;
        }
        Reference.reachabilityFence(new byte[INITIALISATION_BYTES]);
        SCHEMA_LOG.setLevel(Level.SEVERE);
        try (InputStream names = requireNonNull(Jasper6.class.getResourceAsStream("static-initialisers.txt"))) {
            new String(names.readAllBytes(), UTF_8).lines().forEach(Jasper6::initialise);
            initialise(SCHEMA_LOOKUP);
        } catch (NoClassDefFoundError e) {
            unusable = true;
            throw e;
        }
        // Every DTD and external entity of a TLD reads as empty.
        ParserUtils.setEntityResolver((publicId, systemId) -> new InputSource(new StringReader("")));
        unusable = false;
        initialised = true;
    }

    private static void initialise(String className) {
        try {
            Class.forName(className);
        } catch (ClassNotFoundException e) {
            throw new LinkageError("Jasper cannot be loaded", e);
        }
    }

    /**
     * Drops the classes that the shared resolver of the JSP 2.0 expression API has seen, since they would keep their
     * app in memory. It has no method for that.
     */
    private static void forgetBeans() {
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
