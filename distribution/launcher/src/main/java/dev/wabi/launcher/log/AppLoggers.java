package dev.wabi.launcher.log;

import dev.wabi.launcher.jvm.AppLoader;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/** One app's tree of java.util.logging loggers, and its configuration, which is read as Tomcat reads it. */
final class AppLoggers {
    private static final String FILE = "logging.properties";
    private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([^}]+)}");

    private final AppLoader app;
    private final ServerLogging server;
    private final Logger root;
    private final NavigableMap<String, Logger> loggers = new TreeMap<>();
    private final Map<String, Handler> handlers = new HashMap<>();
    private final Properties properties = new Properties();
    private boolean opened;

    AppLoggers(AppLoader app, ServerLogging server) {
        this.app = app;
        this.server = server;
        this.root = server.newRoot();
        loggers.put("", root);
    }

    /** Reads the app's file at the first use. Making its handlers leads back here. */
    synchronized void open() {
        if (!opened) {
            opened = true;
            readFile();
        }
    }

    synchronized void readFile() {
        Properties read = new Properties();
        try (InputStream in = app.loader().getResourceAsStream(FILE)) {
            if (in != null) {
                read.load(in);
            }
        } catch (IOException | IllegalArgumentException e) {
            warn(FILE + " is ignored: " + e.getMessage());
            read.clear();
        }
        configure(read);
    }

    synchronized void configure(Properties next) {
        reset();
        properties.putAll(next);
        String rootHandlers = next.getProperty(".handlers", next.getProperty("handlers"));
        if (rootHandlers == null) {
            root.addHandler(new ForwardingHandler(server.log()));
        } else {
            properties.setProperty(".handlers", rootHandlers);
        }
        for (Logger logger : List.copyOf(loggers.values())) {
            addConfiguredAncestors(logger.getName());
            apply(logger);
        }
    }

    synchronized void reset() {
        properties.clear();
        handlers.clear();
        for (Logger logger : List.copyOf(loggers.values())) {
            for (Handler handler : logger.getHandlers()) {
                logger.removeHandler(handler);
                close(handler);
            }
            logger.setUseParentHandlers(true);
            logger.setLevel(
                    logger.equals(root)
                            ? server.levels().general()
                            : server.levels().of(logger.getName()));
        }
    }

    /** An app that has given its root logger a level keeps that. */
    synchronized void followGeneralLevel(Level before) {
        if (before.equals(root.getLevel()) && !properties.containsKey(".level")) {
            root.setLevel(server.levels().general());
        }
    }

    synchronized void followLevelOf(String name) {
        List.copyOf(loggers.subMap(name + '.', name + '/').keySet()).forEach(this::addConfiguredAncestors);
        Logger logger = loggers.get(name);
        if (logger != null) {
            Level chosen = server.levels().of(name);
            logger.setLevel(chosen != null ? chosen : level(name));
        }
    }

    /** Closes the app's files. What its leftover threads still log goes to the server's log. */
    void close() {
        configure(new Properties());
    }

    boolean belongsTo(Bundle bundle) {
        return app.bundle().equals(bundle);
    }

    synchronized @Nullable Logger get(String name) {
        return loggers.get(name);
    }

    synchronized List<String> names() {
        return new ArrayList<>(loggers.keySet());
    }

    synchronized Properties properties() {
        return (Properties) properties.clone();
    }

    synchronized boolean add(Logger logger) {
        String name = logger.getName();
        if (loggers.putIfAbsent(name, logger) != null) {
            return false;
        }
        logger.setParent(parentOf(name));
        // All the names that continue with a dot, since the slash is the next character.
        loggers.subMap(name + '.', name + '/').forEach((below, child) -> child.setParent(parentOf(below)));
        addConfiguredAncestors(name);
        apply(logger);
        return true;
    }

    @Nullable
    String property(String key) {
        String own = properties.getProperty(key);
        return own == null
                ? server.jvmProperties().apply(key)
                : PLACEHOLDER
                        .matcher(own.strip())
                        .replaceAll(
                                found -> Matcher.quoteReplacement(System.getProperty(found.group(1), found.group())));
    }

    private Logger parentOf(String name) {
        for (int dot = name.lastIndexOf('.'); dot > 0; dot = name.lastIndexOf('.', dot - 1)) {
            Logger parent = loggers.get(name.substring(0, dot));
            if (parent != null) {
                return parent;
            }
        }
        return root;
    }

    private void addConfiguredAncestors(String name) {
        for (int dot = name.indexOf('.', 1); dot > 0; dot = name.indexOf('.', dot + 1)) {
            String above = name.substring(0, dot);
            if (!loggers.containsKey(above)
                    && (server.levels().of(above) != null
                            || property(above + ".level") != null
                            || properties.containsKey(above + ".handlers"))) {
                add(new Logger(above, null) {});
            }
        }
    }

    private void apply(Logger logger) {
        String name = logger.getName();
        Level level = server.levels().of(name);
        if (level == null && (!name.isEmpty() || properties.containsKey(".level"))) {
            level = level(name);
        }
        if (level != null) {
            logger.setLevel(level);
        }
        String names = properties.getProperty(name + ".handlers");
        if (names != null) {
            logger.setUseParentHandlers(Boolean.parseBoolean(property(name + ".useParentHandlers")));
            for (String handlerName : names.split("[\\s,]+", -1)) {
                Handler handler = handlerName.isEmpty() ? null : handler(handlerName);
                if (handler != null && !List.of(logger.getHandlers()).contains(handler)) {
                    logger.addHandler(handler);
                }
            }
        }
    }

    private @Nullable Level level(String name) {
        String text = property(name + ".level");
        try {
            return text == null ? null : Level.parse(text.strip());
        } catch (IllegalArgumentException e) {
            warn(name + ".level is ignored, as " + text + " is no level");
            return null;
        }
    }

    /** Tomcat allows a prefix that starts with a digit, as in {@code 1shop.org.apache.juli.FileHandler}. */
    private Handler handler(String name) {
        Handler handler = handlers.get(name);
        if (handler != null) {
            return handler;
        }
        try {
            handler = Class.forName(name.replaceFirst("^\\d[^.]*\\.", ""), true, app.loader())
                    .asSubclass(Handler.class)
                    .getConstructor()
                    .newInstance();
            Level level = level(name);
            if (level != null) {
                handler.setLevel(level);
            }
        } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
            warn("the handler " + name + " cannot be made, so its records go to Wabi's log: "
                    + Objects.requireNonNullElse(e.getCause(), e));
            // One for all such names, or a record would be written once for each.
            handler = handlers.computeIfAbsent("", none -> new ForwardingHandler(server.log()));
        }
        handlers.put(name, handler);
        return handler;
    }

    private void close(Handler handler) {
        try {
            handler.close();
        } catch (RuntimeException | LinkageError e) {
            warn("a handler failed to close: " + e);
        }
    }

    private void warn(String problem) {
        server.notices().warning("The java.util.logging configuration of " + app.contextPath() + ": " + problem);
    }
}
