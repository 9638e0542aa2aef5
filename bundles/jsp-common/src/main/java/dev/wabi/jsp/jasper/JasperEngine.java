package dev.wabi.jsp.jasper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.wabi.api.background.Liveness;
import dev.wabi.jsp.compile.JspEngine;
import dev.wabi.jsp.compile.JspOptions;
import dev.wabi.jsp.compile.Translation;
import dev.wabi.jsp.ecj.FreshThread;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.util.List;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.el.BeanELResolver;
import javax.el.CompositeELResolver;
import javax.el.ELResolver;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;

/** Looks after the static state of a line of Jasper, which all apps share. */
public abstract class JasperEngine implements JspEngine {
    /** Each worker keeps its page contexts with their buffers, so one with a larger buffer is not kept. */
    public static final int MAX_POOLED_BUFFER = 64 * 1024;

    private static final String SCHEMA_LOOKUP = "org.apache.tomcat.util.descriptor.DigesterFactory";

    /** It warns of each schema that the Servlet API's jar lacks, although no page needs one. */
    private static final Logger SCHEMA_LOG = Logger.getLogger(SCHEMA_LOOKUP);

    /** Several times what Jasper's static initialisers need. */
    private static final int INITIALISATION_BYTES = 4 << 20;

    private final String release;
    private final Liveness.Watch liveness;
    private boolean initialised;
    private volatile boolean unusable;

    protected JasperEngine(String release) {
        this.release = release;
        StartupProperties.logIgnored();
        liveness = Liveness.watch("JSP engine", () -> !unusable);
    }

    /** Does the work of {@link #translate}, once Jasper is initialised. */
    protected abstract String compile(String path, Translation translation) throws ServletException, IOException;

    /** Lets Jasper's run time find the app's way to inject into tags. */
    protected abstract void offerInjection(ServletContext context);

    /** The composite that the expression API of JSP 2.0 uses for all apps. */
    protected abstract ELResolver sharedResolver();

    @Override
    public final String version() {
        return "Jasper " + release + " " + StartupProperties.options();
    }

    @Override
    public final void attach(ClassLoader app, ServletContext context, JspOptions options) {
        offerInjection(context);
        OptionHooks.add(app, options);
    }

    @Override
    public final void detach(ClassLoader app, JspOptions options) {
        OptionHooks.remove(app, options);
        forgetBeans();
    }

    @Override
    public final String translate(String path, Translation translation) throws ServletException, IOException {
        initialiseOnce();
        StartupProperties.logChanges();
        return compile(path, translation);
    }

    @Override
    public final void close() {
        liveness.close();
    }

    /** For the constructor of Jasper's runtime context, which takes the class path from the thread. */
    protected static <T> T onClassPathOf(Translation translation, Supplier<T> maker) {
        Thread thread = Thread.currentThread();
        ClassLoader original = thread.getContextClassLoader();
        thread.setContextClassLoader(translation.classLoader());
        try {
            return maker.get();
        } finally {
            thread.setContextClassLoader(original);
        }
    }

    /** Its superclass goes first, whose initialiser may ask the subclass for a value, as that of JreCompat does. */
    protected static void initialise(String className) {
        try {
            Class<?> superclass = Class.forName(className, false, JasperEngine.class.getClassLoader())
                    .getSuperclass();
            if (superclass != null) {
                initialise(superclass.getName());
            }
            Class.forName(className);
        } catch (ClassNotFoundException e) {
            throw new LinkageError("Jasper cannot be loaded", e);
        }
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
        try (InputStream names = requireNonNull(getClass().getResourceAsStream("static-initialisers.txt"))) {
            List<String> classNames =
                    new String(names.readAllBytes(), UTF_8).lines().toList();
            initialised = FreshThread.call(() -> {
                classNames.forEach(JasperEngine::initialise);
                initialise(SCHEMA_LOOKUP);
                return true;
            });
        } catch (NoClassDefFoundError e) {
            unusable = true;
            throw e;
        }
        unusable = false;
    }

    /**
     * Drops the classes that the shared resolver has seen, since they would keep their app in memory. It has no method
     * for that.
     */
    private void forgetBeans() {
        try {
            Field field = CompositeELResolver.class.getDeclaredField("resolvers");
            field.setAccessible(true);
            ELResolver[] resolvers = (ELResolver[]) field.get(sharedResolver());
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
