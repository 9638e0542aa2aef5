package dev.wabi.jsp.compile;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.jsp.ecj.SourceCompiler;
import dev.wabi.jsp.taglib.TagLibraries;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.concurrent.locks.ReentrantLock;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the class of a page of one app, compiling what is out of date. */
public final class Translator {
    private static final Logger LOG = LoggerFactory.getLogger(Translator.class);

    /** Pages share the classes of their tag files, so one is translated at a time. */
    private final ReentrantLock lock = new ReentrantLock();

    private final AppDefinition app;
    private final ServletContext context;
    private final TagLibraries libraries;
    private final JspOptions options;
    private final JspEngine engine;
    private final SourceCompiler compiler;

    /**
     * What came of a translation.
     *
     * @param pageClass null if it failed, in which case the reason has been logged
     */
    public record TranslatedPage(@Nullable Class<?> pageClass, WatchedFiles sources) {}

    public Translator(
            AppDefinition app,
            ServletContext context,
            TagLibraries libraries,
            JspOptions options,
            JspEngine engine,
            SourceCompiler compiler) {
        this.app = app;
        this.context = context;
        this.libraries = libraries;
        this.options = options;
        this.engine = engine;
        this.compiler = compiler;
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

    public TranslatedPage translate(String path) {
        Path output = app.workFolder().resolve("jsp");
        Path watchedRoot = options.reload() ? app.resources().root() : null;
        Sources sources = new Sources(app, context, libraries, settings(), watchedRoot);
        GeneratedClasses classes = new GeneratedClasses(output, sources, compiler, options);
        CompilerLoader loader = new CompilerLoader(app.classLoader());
        Thread thread = Thread.currentThread();
        ClassLoader original = thread.getContextClassLoader();
        lock.lock();
        try {
            thread.setContextClassLoader(app.classLoader());
            Files.createDirectories(output);
            String className = engine.translate(
                    path, new Translation(app.descriptor(), context, options, loader, sources, classes));
            Class<?> pageClass = new PageLoader(output, classes.verified(), app.classLoader()).loadClass(className);
            return new TranslatedPage(pageClass, sources.watchedFiles());
        } catch (ServletException | IOException | UncheckedIOException | ClassNotFoundException | LinkageError e) {
            String reason = explain(e, sources, loader);
            LOG.error("{}: {} cannot be compiled: {}", ContextPaths.display(app.contextPath()), path, reason);
            LOG.debug("Where the compilation of {} failed", path, e);
            return new TranslatedPage(null, sources.watchedFiles());
        } finally {
            lock.unlock();
            thread.setContextClassLoader(original);
        }
    }

    /** All that shapes a compiled page besides its sources. */
    private String settings() {
        return String.join(
                "\n",
                engine.version(),
                "Java " + options.javaLevel(),
                options.values().toString(),
                String.valueOf(app.descriptor().version()),
                app.descriptor().jsp().groups().toString());
    }

    /** Jasper names a class or a library that it lacks, but leaves out why. */
    private String explain(Throwable failure, Sources sources, CompilerLoader loader) {
        String message = Causes.describe(failure);
        StringBuilder text = new StringBuilder(message);
        loader.failures().forEach((className, cause) -> {
            String reason = Causes.describe(cause);
            if (message.contains(className) && !message.contains(reason)) {
                text.append("\nCaused by: ").append(reason);
            }
        });
        engine.advice(message).ifPresent(advice -> text.append('\n').append(advice));
        if (message.matches("(?s).*org\\.apache\\.(catalina|coyote)\\b.*")) {
            text.append(
                    "\nThe page uses a class of Tomcat's own. Remove that use, or put its jar into lib/ of the base");
        }
        if (sources.unknownUris().stream().anyMatch(message::contains)) {
            libraries
                    .problems()
                    .forEach(problem -> text.append("\nPerhaps because ").append(problem));
        }
        return text.toString().replaceAll("\n+", "\n    ").strip();
    }
}
