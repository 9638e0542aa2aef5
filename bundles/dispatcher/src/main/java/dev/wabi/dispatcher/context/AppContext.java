package dev.wabi.dispatcher.context;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.event.AppListeners;
import dev.wabi.api.event.AttributeChange;
import dev.wabi.api.event.ListenerBus;
import dev.wabi.api.extension.Injector;
import dev.wabi.dispatcher.mapping.ApiMismatch;
import dev.wabi.dispatcher.mapping.Match;
import dev.wabi.dispatcher.mapping.MimeTypes;
import dev.wabi.dispatcher.mapping.Throwables;
import dev.wabi.dispatcher.syntax.PercentCoding;
import java.io.File;
import java.io.InputStream;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.servlet.RequestDispatcher;
import javax.servlet.Servlet;
import javax.servlet.ServletContext;
import javax.servlet.ServletException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The ServletContext of one version of an app (SRV.3). */
public class AppContext implements ServletContext, Injector {
    private static final String TEMP_FOLDER = "javax.servlet.context.tempdir";

    private final AppFiles files;
    private final Dispatchers dispatchers;
    private final AppListeners listeners;
    private final Routing routing = new Routing();
    private final Map<String, Object> attributes;
    private final String encodedPath;
    private final Logger log;
    private final Map<String, String> apiMismatches = new ConcurrentHashMap<>();

    // These change only while the app starts.
    private volatile AppDefinition definition;
    private volatile AppOptions options;
    private volatile Injector injector = Injector.NONE;

    public AppContext(AppDefinition definition, AppOptions options, ListenerBus bus, Dispatchers dispatchers) {
        this.dispatchers = dispatchers;
        this.definition = definition;
        this.options = options;
        this.files = new AppFiles(definition.resources(), options.allowLinking());
        this.encodedPath = PercentCoding.encodePath(definition.contextPath());
        this.log = LoggerFactory.getLogger("dev.wabi.app." + ContextPaths.display(definition.contextPath()));
        this.attributes = new ConcurrentHashMap<>(definition.attributes());
        attributes.putIfAbsent(TEMP_FOLDER, definition.workFolder().toFile());
        this.listeners = bus.open(definition.contextPath(), this);
    }

    public AppDefinition definition() {
        return definition;
    }

    public AppOptions options() {
        return options;
    }

    /** Takes in what the app's annotations and code have added to its descriptor. */
    public void redefine(AppDefinition amended, AppOptions amendedOptions) {
        definition = amended;
        options = amendedOptions;
    }

    public void useInjector(Injector appInjector) {
        injector = appInjector;
    }

    @Override
    public void inject(Object instance) throws ServletException {
        injector.inject(instance);
    }

    @Override
    public void release(Object instance) {
        injector.release(instance);
    }

    public AppFiles files() {
        return files;
    }

    public AppListeners listeners() {
        return listeners;
    }

    public Routing routing() {
        return routing;
    }

    /** The app's own log. */
    public Logger logger() {
        return log;
    }

    /** Logs a failure of the app's code. One that shows the app to need another Servlet API is kept as a fault. */
    public void logFailure(@Nullable String message, Throwable failure) {
        Optional<String> advice = ApiMismatch.advice(failure);
        advice.ifPresent(sentence -> apiMismatches.putIfAbsent(sentence, Throwables.describe(failure)));
        log.error(message + advice.map(". "::concat).orElse(""), Throwables.forLog(failure));
    }

    /** For each Servlet API that the app has been seen to need, the first failure with the advice. */
    public Map<String, String> apiMismatches() {
        return Map.copyOf(apiMismatches);
    }

    /** The value of the dispatch attributes that end in {@code mapping}, which Servlet 2.4 does not have. */
    public @Nullable Object describeMatch(Match<ManagedServlet> match) {
        return null;
    }

    /** Implements the method that Servlet 2.5 adds, when that API is the one exported. */
    public String getContextPath() {
        return encodedPath;
    }

    /** Whether both are one app, perhaps before and after a swap. The Http Service's contexts have no versions. */
    public boolean isVersionOf(AppContext other) {
        return this == other
                || (files.root() != null
                        && other.files.root() != null
                        && definition.contextPath().equals(other.definition.contextPath()));
    }

    /** Without crossContext, this finds only the app itself (SRV.14.2.8.1 allows null). */
    @Override
    public @Nullable ServletContext getContext(@Nullable String uri) {
        if (uri == null || !uri.startsWith("/")) {
            return null;
        }
        String own = definition.contextPath();
        boolean inside = own.isEmpty() ? uri.equals("/") : uri.equals(own) || uri.startsWith(own + "/");
        AppContext other = options.crossContext() ? dispatchers.contextAt(this, uri) : null;
        // An app that is still starting is not found under its own path yet.
        if (other == null || (inside && other.definition.contextPath().length() < own.length())) {
            return inside ? this : null;
        }
        return other.isVersionOf(this) ? this : other;
    }

    @Override
    public int getMajorVersion() {
        return ContainerInfo.MAJOR_VERSION;
    }

    @Override
    public int getMinorVersion() {
        return ContainerInfo.MINOR_VERSION;
    }

    @Override
    public String getServerInfo() {
        return ContainerInfo.SERVER_INFO;
    }

    @Override
    public @Nullable String getServletContextName() {
        return definition.descriptor().displayName();
    }

    @Override
    public @Nullable String getMimeType(@Nullable String file) {
        if (file == null) {
            return null;
        }
        String own = definition.resources().mimeType(file);
        return own != null ? own : MimeTypes.of(file, definition.descriptor().mimeTypes());
    }

    @Override
    public @Nullable Set<String> getResourcePaths(@Nullable String folder) {
        return folder == null ? null : files.list(requireSlash(folder));
    }

    @Override
    public @Nullable URL getResource(@Nullable String path) throws MalformedURLException {
        if (path == null || !path.startsWith("/")) {
            throw new MalformedURLException("The path " + path + " does not start with a slash");
        }
        return files.url(path);
    }

    @Override
    public @Nullable InputStream getResourceAsStream(@Nullable String path) {
        // Apps leave out the leading slash here, which Tomcat lets pass.
        return path == null ? null : files.open(path);
    }

    @Override
    public @Nullable String getRealPath(@Nullable String path) {
        Path file = path == null ? null : files.onDisk(path);
        if (path == null || file == null) {
            return null;
        }
        // Apps append names to getRealPath("/") and getRealPath(""), for which Tomcat ends in a separator.
        return path.isEmpty() || path.endsWith("/") ? file + File.separator : file.toString();
    }

    @Override
    public @Nullable RequestDispatcher getRequestDispatcher(@Nullable String path) {
        return path == null ? null : dispatchers.toPath(this, requireSlash(path));
    }

    @Override
    public @Nullable RequestDispatcher getNamedDispatcher(@Nullable String name) {
        return name == null ? null : dispatchers.toServlet(this, name);
    }

    @Override
    public @Nullable String getInitParameter(@Nullable String name) {
        return definition.descriptor().contextParams().get(name);
    }

    @Override
    public Enumeration<String> getInitParameterNames() {
        return Collections.enumeration(definition.descriptor().contextParams().keySet());
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        return attributes.get(name);
    }

    @Override
    public Enumeration<String> getAttributeNames() {
        return Collections.enumeration(List.copyOf(attributes.keySet()));
    }

    @Override
    public void setAttribute(String name, @Nullable Object value) {
        if (value == null) {
            removeAttribute(name);
            return;
        }
        Object old = attributes.put(name, value);
        listeners.contextAttribute(
                old == null ? AttributeChange.ADDED : AttributeChange.REPLACED, name, old == null ? value : old);
    }

    @Override
    public void removeAttribute(String name) {
        Object old = attributes.remove(name);
        if (old != null) {
            listeners.contextAttribute(AttributeChange.REMOVED, name, old);
        }
    }

    @Override
    public void log(@Nullable String message) {
        log.info("{}", message);
    }

    @Override
    public void log(@Nullable String message, @Nullable Throwable failure) {
        if (failure == null) {
            log.error("{}", message);
        } else {
            logFailure(message, failure);
        }
    }

    @Deprecated
    @Override
    public void log(Exception failure, String message) {
        log(message, failure);
    }

    /** Null, as the API has prescribed since 2.1. */
    @Deprecated
    @Override
    public @Nullable Servlet getServlet(String name) {
        return null;
    }

    @Deprecated
    @Override
    public Enumeration<Servlet> getServlets() {
        return Collections.emptyEnumeration();
    }

    @Deprecated
    @Override
    public Enumeration<String> getServletNames() {
        return Collections.emptyEnumeration();
    }

    private static String requireSlash(String path) {
        if (!path.startsWith("/")) {
            throw new IllegalArgumentException("The path " + path + " does not start with a slash");
        }
        return path;
    }
}
