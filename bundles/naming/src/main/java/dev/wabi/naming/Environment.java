package dev.wabi.naming;

import dev.wabi.api.app.AppDefinition;
import dev.wabi.api.app.AppStartException;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.descriptor.NamingConfig.EnvEntry;
import dev.wabi.api.descriptor.NamingConfig.ResourceDefinition;
import dev.wabi.api.descriptor.NamingConfig.ResourceRef;
import dev.wabi.naming.resource.TypedValues;
import dev.wabi.naming.tree.Node;
import dev.wabi.naming.tree.Node.Folder;
import dev.wabi.naming.tree.Node.Leaf;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import javax.naming.InvalidNameException;
import javax.naming.LinkRef;
import javax.naming.NameNotFoundException;
import javax.naming.NamingException;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.InvalidSyntaxException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Builds an app's {@code java:comp/env} from its descriptor and the operator's settings. */
final class Environment {
    private static final Logger LOG = LoggerFactory.getLogger(Environment.class);
    private static final String PREFIX = "java:comp/env/";
    private static final String STRING = String.class.getName();

    private final AppDefinition app;
    private final ServiceLookup services;
    private final OwnResources own;
    private final String settingsFile;
    private final Folder root = new Folder(false);
    private final Set<String> names = new HashSet<>();

    private Environment(AppDefinition app, ServiceLookup services, OwnResources own) {
        this.own = own;
        this.app = app;
        this.services = services;
        settingsFile = "etc/apps/" + ContextPaths.fileName(app.contextPath()) + ".properties";
    }

    static Environment build(AppDefinition app, ServiceLookup services, OwnResources own) throws AppStartException {
        Environment environment = new Environment(app, services, own);
        environment.addEntries();
        environment.addResources();
        return environment;
    }

    Folder root() {
        return root;
    }

    /** Adds what an annotation refers to, unless the descriptor or the operator has that name already. */
    synchronized void declare(String name, Class<?> type, String lookupName) {
        if (names.contains(name) || name.startsWith("java:")) {
            return;
        }
        try {
            String filter = ServiceLookup.filter(name);
            bind(
                    name,
                    lookupName.isEmpty()
                            ? new Leaf(type.getName(), () -> service(name, type.getName(), filter))
                            : link(lookupName));
        } catch (InvalidSyntaxException malformed) {
            warn(PREFIX + name + " is left out: " + malformed.getMessage());
        }
    }

    /** A name outside {@code java:} is one of the server's, and those are the names of services. */
    private Leaf link(String lookupName) {
        String global = lookupName.replaceFirst("^java:(global|app|module)?/", "");
        return global.startsWith("java:")
                ? Leaf.of(new LinkRef(lookupName))
                : new Leaf(Object.class.getName(), () -> {
                    try {
                        return service(global, null, ServiceLookup.filter(global));
                    } catch (InvalidSyntaxException malformed) {
                        throw new InvalidNameException(lookupName + ": " + malformed.getMessage());
                    }
                });
    }

    /** The {@code <lookup-name>} of an entry or a reference; null if it has none. */
    private @Nullable String lookupName(String name) {
        Map<String, String> lookupNames = app.descriptor().injection().lookupNames();
        return lookupNames.getOrDefault(name, lookupNames.get(PREFIX + name));
    }

    private void addEntries() throws AppStartException {
        Map<String, String> overrides = app.settings().under("env.");
        Map<String, EnvEntry> entries = new LinkedHashMap<>();
        app.descriptor().naming().entries().forEach(entry -> entries.putIfAbsent(relative(entry.name()), entry));
        overrides.keySet().forEach(name -> entries.putIfAbsent(name, new EnvEntry(name, STRING, null, 0)));
        for (Map.Entry<String, EnvEntry> named : entries.entrySet()) {
            String name = named.getKey();
            EnvEntry entry = named.getValue();
            String type = Objects.requireNonNullElse(entry.type(), STRING);
            String override = overrides.get(name);
            bind(name, override != null ? overridden(name, type, override) : declared(name, type, entry));
        }
    }

    private Leaf overridden(String name, String type, String text) throws AppStartException {
        String where = "env." + name + " in " + settingsFile + ": ";
        if (type.equals(Boolean.class.getName()) && !text.equalsIgnoreCase("true") && !text.equalsIgnoreCase("false")) {
            throw new AppStartException(where + "\"" + text + "\" is neither true nor false");
        }
        try {
            return Leaf.of(TypedValues.convert(type, text, app.classLoader()));
        } catch (IllegalArgumentException malformed) {
            throw new AppStartException(where + malformed.getMessage(), malformed);
        }
    }

    /** As on Tomcat, an entry that is of no use does not stop the app, but only its lookup. */
    private Leaf declared(String name, String type, EnvEntry entry) {
        String lookupName = lookupName(name);
        if (lookupName != null) {
            return link(lookupName);
        }
        String text = entry.value();
        String problem = "it has no value";
        try {
            if (text != null) {
                return Leaf.of(TypedValues.convert(type, text, app.classLoader()));
            }
        } catch (IllegalArgumentException malformed) {
            problem = String.valueOf(malformed.getMessage());
        }
        String message = PREFIX + name + " (" + entry.file() + ":" + entry.line() + ") is not bound: " + problem
                + "; env." + name + " in " + settingsFile + " sets it";
        warn(message);
        return new Leaf(type, () -> {
            throw new NameNotFoundException(message);
        });
    }

    private void addResources() throws AppStartException {
        Map<String, String> targets = app.settings().under("resource.");
        Map<String, ResourceRef> refs = new LinkedHashMap<>();
        app.descriptor().naming().resources().forEach(ref -> refs.putIfAbsent(relative(ref.name()), ref));
        targets.keySet().forEach(name -> refs.putIfAbsent(name, new ResourceRef(name, null, 0)));
        for (ResourceDefinition definition : app.descriptor().naming().definitions()) {
            String name = definition.name();
            if (targets.containsKey(name) || own.hasOperatorsFile(name)) {
                LOG.info("{}: the operator's settings replace {}", ContextPaths.display(app.contextPath()), definition);
                refs.putIfAbsent(name, new ResourceRef(name, null, 0));
            } else {
                refs.remove(name);
                bind(name, new Leaf(definition.type(), own.add(definition)::get));
            }
        }
        refs.keySet().removeAll(app.settings().under("env.").keySet());
        for (Map.Entry<String, ResourceRef> named : refs.entrySet()) {
            String name = named.getKey();
            String type = named.getValue().type();
            String filter;
            try {
                filter = ServiceLookup.filter(targets.getOrDefault(name, name));
            } catch (InvalidSyntaxException malformed) {
                throw new AppStartException(
                        "resource." + name + " in " + settingsFile + ": " + malformed.getMessage(), malformed);
            }
            String className = Objects.requireNonNullElse(type, Object.class.getName());
            String lookupName = targets.containsKey(name) ? null : lookupName(name);
            bind(name, lookupName != null ? link(lookupName) : new Leaf(className, () -> service(name, type, filter)));
        }
    }

    private Object service(String name, @Nullable String type, String filter) throws NamingException {
        Object service = services.find(type, filter);
        if (service == null) {
            throw new NameNotFoundException(PREFIX + name + " is not bound: no " + (type == null ? "" : type + " ")
                    + "service matches " + filter + ". A file etc/datasources/NAME.properties makes the data source"
                    + " jdbc/NAME, and resource." + name + " in " + settingsFile + " chooses another service");
        }
        return service;
    }

    private void bind(String name, Leaf leaf) {
        names.add(name);
        List<String> steps =
                Stream.of(name.split("/")).filter(step -> !step.isEmpty()).toList();
        Node node = root;
        for (int i = 0; i < steps.size() && node instanceof Folder folder; i++) {
            Node fresh = i == steps.size() - 1 ? leaf : new Folder(false);
            node = folder.children().computeIfAbsent(steps.get(i), step -> fresh);
        }
        if (!leaf.equals(node)) {
            warn(PREFIX + name + " is left out, as it collides with another name");
        }
    }

    private void warn(String message) {
        LOG.warn("{}: {}", ContextPaths.display(app.contextPath()), message);
    }

    private static String relative(String name) {
        return name.startsWith(PREFIX) ? name.substring(PREFIX.length()) : name;
    }
}
