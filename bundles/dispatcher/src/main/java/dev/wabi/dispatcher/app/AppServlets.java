package dev.wabi.dispatcher.app;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.descriptor.DefaultServletOptions;
import dev.wabi.api.descriptor.ServletDefinition;
import dev.wabi.api.descriptor.ServletMapping;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.api.extension.Attachment;
import dev.wabi.dispatcher.context.AppContext;
import dev.wabi.dispatcher.context.ManagedFilter;
import dev.wabi.dispatcher.context.ManagedServlet;
import dev.wabi.dispatcher.context.RoutingTable;
import dev.wabi.dispatcher.files.FileCache;
import dev.wabi.dispatcher.files.FileSource;
import dev.wabi.dispatcher.files.JspSources;
import dev.wabi.dispatcher.files.StaticFiles;
import dev.wabi.dispatcher.injection.InjectedServlet;
import dev.wabi.dispatcher.mapping.FilterRule;
import dev.wabi.dispatcher.mapping.WelcomeFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.servlet.Servlet;
import javax.servlet.ServletException;

/** An app's servlets and their mappings: its own first, then those of extensions, then the container's. */
final class AppServlets {
    private static final Set<String> DEFAULT_SERVLET_CLASSES =
            Set.of(StaticFiles.class.getName(), DefaultServletOptions.TOMCAT_CLASS);

    /** These get this far only while the JSP bundle is not there to run them. */
    private static final Set<String> JSP_SERVLET_CLASSES =
            Set.of(NoJsp.class.getName(), "org.apache.jasper.servlet.JspServlet");

    private final AppContext context;
    private final List<Attachment> attachments;
    private final Registrations registrations;
    private final FileCache fileCache;
    private final boolean hasJsp;
    private final Map<String, ManagedServlet> byName = new LinkedHashMap<>();
    private final Map<String, ManagedServlet> byPattern = new LinkedHashMap<>();

    /** Those of the last update. */
    private Map<String, ManagedServlet> earlier = Map.of();

    AppServlets(
            AppContext context,
            List<Attachment> attachments,
            Registrations registrations,
            FileCache fileCache,
            boolean hasJsp)
            throws AppStartException {
        this.context = context;
        this.attachments = attachments;
        this.registrations = registrations;
        this.fileCache = fileCache;
        this.hasJsp = hasJsp;
        update();
    }

    /** Follows the context's descriptor. A servlet whose definition is as before stays the same one. */
    void update() throws AppStartException {
        earlier = new HashMap<>(byName);
        byName.clear();
        byPattern.clear();
        declareAndMap(context.definition().descriptor());
        earlier.values().forEach(ManagedServlet::destroy);
    }

    private void declareAndMap(WebDescriptor descriptor) throws AppStartException {
        descriptor.servlets().forEach(this::declare);
        attachments.forEach(attachment -> attachment.servlets().forEach(this::declare));
        declare(ServletDefinition.of(RoutingTable.DEFAULT_SERVLET, StaticFiles.class.getName(), Map.of()));
        List<ServletMapping> mappings = new ArrayList<>(descriptor.servletMappings());

        attachments.forEach(attachment -> mappings.addAll(attachment.mappings()));
        if (!hasJsp) {
            declare(ServletDefinition.of(RoutingTable.JSP_SERVLET, NoJsp.class.getName(), Map.of()));
            JspSources.USUAL_PATTERNS.forEach(
                    pattern -> mappings.add(new ServletMapping(RoutingTable.JSP_SERVLET, pattern, 0)));
        }
        mappings.add(new ServletMapping(RoutingTable.DEFAULT_SERVLET, "/", 0));
        for (ServletMapping mapping : mappings) {
            ManagedServlet servlet = byName.get(mapping.servletName());
            if (servlet == null) {
                throw new AppStartException(
                        mapping.origin() + ": servlet " + mapping.servletName() + " is mapped but not declared");
            }
            byPattern.putIfAbsent(mapping.urlPattern(), servlet);
        }
        // A property group wins a tie with a servlet mapping (JSP.3.3.1). As on Tomcat, it leads to whatever runs
        // *.jsp.
        ManagedServlet jspEngine = byPattern.get("*.jsp");
        if (jspEngine != null) {
            descriptor.jsp().urlPatterns().forEach(pattern -> byPattern.put(pattern, jspEngine));
        }
    }

    RoutingTable table(List<FilterRule<ManagedFilter>> filterRules) {
        WelcomeFiles welcomeFiles =
                new WelcomeFiles(context.definition().descriptor().welcomeFiles(), context.files()::isFile);
        return new RoutingTable(List.copyOf(byName.values()), byPattern, filterRules, welcomeFiles, List.of());
    }

    /** Load-on-startup servlets by their number, then the others; equals stay as declared. */
    List<ManagedServlet> inStartOrder() {
        return byName.values().stream()
                .sorted(Comparator.comparingLong(
                        servlet -> Integer.toUnsignedLong(servlet.definition().loadOnStartup())))
                .toList();
    }

    /** Walks the app's folders. */
    boolean hasJspFiles() {
        return context.files().roots().stream().anyMatch(this::hasJspFiles);
    }

    private boolean hasJspFiles(Path root) {
        JspSources sources = new JspSources(context.definition().descriptor());
        try (Stream<Path> files = Files.walk(root)) {
            return files.anyMatch(file -> sources.isPage("/" + root.relativize(file)));
        } catch (IOException | UncheckedIOException unreadable) {
            context.logger().debug("The app's folder cannot be searched for JSP files", unreadable);
            return false;
        }
    }

    private void declare(ServletDefinition definition) {
        byName.computeIfAbsent(definition.name(), name -> {
            ManagedServlet before = earlier.get(name);
            return before != null && before.definition().equals(definition) ? earlier.remove(name) : manage(definition);
        });
    }

    private ManagedServlet manage(ServletDefinition definition) {
        if (DEFAULT_SERVLET_CLASSES.contains(String.valueOf(definition.className()))) {
            for (String ignored : DefaultServletOptions.ignored(definition.initParams())) {
                context.logger()
                        .warn(
                                "Servlet {} ({}) ignores its parameter {}",
                                definition.name(),
                                definition.origin(),
                                ignored);
            }
        }
        return new ManagedServlet(definition, definition.origin(), context, () -> create(definition));
    }

    private Servlet create(ServletDefinition definition) throws ServletException {
        if (!definition.enabled()) {
            return new DisabledServlet();
        }
        Servlet given = registrations.servlet(definition.name());
        Servlet servlet = given != null ? given : instantiate(definition);
        if (InstancePool.isNeededFor(servlet)) {
            servlet = new InstancePool(injected(servlet), () -> injected(instantiate(definition)));
        } else if (given == null) {
            servlet = injected(servlet);
        }
        for (Attachment attachment : attachments) {
            servlet = attachment.decorate(definition, servlet);
        }
        return servlet;
    }

    private Servlet injected(Servlet servlet) throws ServletException {
        context.inject(servlet);
        return ApiLevel.running().isAbove(ApiLevel.SERVLET_2_4) ? new InjectedServlet(servlet, context) : servlet;
    }

    private Servlet instantiate(ServletDefinition definition) throws ServletException {
        for (Attachment attachment : attachments) {
            Servlet servlet = attachment.createServlet(definition);
            if (servlet != null) {
                return servlet;
            }
        }
        String className = definition.className();
        if (className == null) {
            throw new ServletException("Servlet " + definition.name() + " has no class");
        }
        if (DEFAULT_SERVLET_CLASSES.contains(className)) {
            JspSources jspSources = new JspSources(context.definition().descriptor());
            return new StaticFiles(
                    FileSource.of(context.files(), fileCache, jspSources),
                    jspSources,
                    DefaultServletOptions.of(definition.initParams()));
        }
        return JSP_SERVLET_CLASSES.contains(className)
                ? new NoJsp()
                : AppClasses.instantiate(
                        className, Servlet.class, context.definition().classLoader());
    }
}
