package dev.wabi.jsp.compile;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.jsp.engine.Jasper;
import dev.wabi.jsp.taglib.TagLibraries;
import dev.wabi.jsp.taglib.TldLocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import javax.servlet.ServletConfig;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import org.apache.jasper.EmbeddedServletOptions;
import org.apache.jasper.JasperException;
import org.apache.jasper.JspCompilationContext;
import org.apache.jasper.compiler.JspRuntimeContext;
import org.apache.jasper.compiler.TldLocationsCache;
import org.apache.jasper.servlet.JspServletWrapper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the class of a page of one app, compiling what is out of date. Jasper keeps nothing between two calls. */
public final class Translator {
    private static final Logger LOG = LoggerFactory.getLogger(Translator.class);

    /** Pages share the classes of their tag files, so one is translated at a time. */
    private final ReentrantLock lock = new ReentrantLock();

    private final AppDefinition app;
    private final ServletContext context;
    private final TagLibraries libraries;
    private final Map<String, String> options;

    /**
     * What came of a translation.
     *
     * @param pageClass null if it failed, in which case the reason has been logged
     */
    public record Result(@Nullable Class<?> pageClass, Watch sources) {}

    /** The options are the init parameters of Jasper's servlet. */
    public Translator(AppDefinition app, ServletContext context, TagLibraries libraries, Map<String, String> options) {
        this.app = app;
        this.context = context;
        this.libraries = libraries;
        this.options = options;
    }

    public boolean exists(String path) {
        // Jasper would take a backslash for a slash, and so run a page other than the one that was authorised.
        if (!path.startsWith("/") || path.endsWith("/") || path.contains("\\")) {
            return false;
        }
        try {
            Path root = app.resources().root();
            return context.getResource(path) != null
                    && (root == null || !Files.isDirectory(root.resolve(path.substring(1))));
        } catch (MalformedURLException | InvalidPathException e) {
            return false;
        }
    }

    public Result translate(String path) {
        Path output = app.workFolder().resolve("jsp");
        JasperView view = new JasperView(app, options, output);
        Sources sources = new Sources(app, context, libraries, output, view.settings(), watchedRoot());
        lock.lock();
        try {
            Files.createDirectories(output);
            String className = compile(path, view.config(sources), sources);
            return new Result(new PageLoader(output, app.classLoader()).loadClass(className), sources.watch());
        } catch (JasperException | IOException | UncheckedIOException | ClassNotFoundException | LinkageError e) {
            LOG.error("{}: {} cannot be compiled: {}", ContextPaths.display(app.contextPath()), path, explain(e));
            LOG.debug("Where the compilation of {} failed", path, e);
            return new Result(null, sources.watch());
        } finally {
            lock.unlock();
        }
    }

    private @Nullable Path watchedRoot() {
        boolean reload = app.setting("jsp.reload")
                .or(() -> Optional.ofNullable(options.get("development")))
                .map(Boolean::parseBoolean)
                .orElse(app.resources().editable());
        return reload ? app.resources().root() : null;
    }

    private String compile(String path, ServletConfig config, Sources sources) throws JasperException, IOException {
        Jasper.stayOffline();
        ServletContext view = config.getServletContext();
        EmbeddedServletOptions jasperOptions = new EmbeddedServletOptions(config, view);
        jasperOptions.setTldLocationsCache(new TldLocationsCache(view) {
            @Override
            public String @Nullable [] getLocation(String uri) {
                TldLocation location = sources.tagLibrary(uri);
                return location == null ? null : new String[] {location.container(), location.entry()};
            }
        });
        JspRuntimeContext runtime;
        Thread thread = Thread.currentThread();
        ClassLoader original = thread.getContextClassLoader();
        // This constructor takes the class path from the thread.
        thread.setContextClassLoader(new CompilerLoader(app.classLoader(), sources));
        try {
            runtime = new JspRuntimeContext(view, jasperOptions);
        } finally {
            thread.setContextClassLoader(original);
        }
        JspCompilationContext page =
                new JspServletWrapper(config, jasperOptions, path, false, runtime).getJspEngineContext();
        page.compile();
        return page.getServletPackageName() + "." + page.getServletClassName();
    }

    /** Jasper's messages give the file and line, but are spread over a chain of causes. */
    private static String explain(Throwable failure) {
        StringBuilder text = new StringBuilder();
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (Throwable next = failure; next != null && seen.add(next); next = causeOf(next)) {
            String message = next instanceof JasperException ? String.valueOf(next.getMessage()) : next.toString();
            if (text.indexOf(message) < 0) {
                text.append(text.isEmpty() ? "" : "\nCaused by: ").append(message);
            }
        }
        return text.toString()
                .replace("\n\nStacktrace:", "")
                .replaceAll("\n+", "\n    ")
                .strip();
    }

    private static @Nullable Throwable causeOf(Throwable failure) {
        return failure instanceof ServletException servlet ? servlet.getRootCause() : failure.getCause();
    }
}
