package dev.wabi.launcher.log;

import dev.wabi.launcher.jvm.AppLoader;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;

/**
 * Gives each app loggers of its own, so that what it does to levels and handlers affects it alone. A logger belongs to
 * the class that asks for it: Wabi's classes, the JDK's and those that apps share keep theirs for longer than the app
 * whose thread happened to ask first.
 */
public final class PerAppLogManager extends LogManager {
    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    /** The value hangs on a class of the app's loader, so that its handlers do not keep the app in memory. */
    private final ClassValue<AppLoggers> byApp = new ClassValue<>() {
        @Override
        protected AppLoggers computeValue(Class<?> anchor) {
            AppLoggers loggers = new AppLoggers(AppLoader.of(anchor).orElseThrow(), Objects.requireNonNull(server));
            all.add(loggers);
            return loggers;
        }
    };

    private final Set<AppLoggers> all = Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
    private volatile @Nullable ServerLogging server;

    /** The JDK calls this by reflection. */
    public PerAppLogManager() {}

    /** Until this is called, all loggers are the server's. */
    void separateApps(Handler log, LogLevels levels) {
        ServerLogging logging =
                new ServerLogging(log, levels, super::getProperty, Logger.getLogger("dev.wabi.launcher"));
        Logger.getGlobal().setParent(logging.newRoot());
        server = logging;
    }

    void followGeneralLevel(Level before) {
        ServerLogging logging = server;
        if (logging != null) {
            Logger.getGlobal().getParent().setLevel(logging.levels().general());
            apps().forEach(app -> app.followGeneralLevel(before));
        }
    }

    void followLevelOf(String logger) {
        apps().forEach(app -> app.followLevelOf(logger));
    }

    private List<AppLoggers> apps() {
        return List.of(all.toArray(new AppLoggers[0]));
    }

    void closeLoggersOf(Bundle bundle) {
        for (AppLoggers loggers : apps()) {
            if (loggers.belongsTo(bundle)) {
                loggers.close();
            }
        }
    }

    @Override
    public @Nullable Logger getLogger(String name) {
        AppLoggers app = name.isEmpty() ? ofCallerOrThread() : ofCaller();
        return app == null ? super.getLogger(name) : app.get(name);
    }

    @Override
    public boolean addLogger(Logger logger) {
        AppLoggers app = ofCaller();
        return app == null ? super.addLogger(logger) : app.add(logger);
    }

    @Override
    public Enumeration<String> getLoggerNames() {
        AppLoggers app = ofCaller();
        return app == null ? super.getLoggerNames() : Collections.enumeration(app.names());
    }

    @Override
    public @Nullable String getProperty(String name) {
        // The JDK's handlers and formatters read their settings through its other modules, for whoever makes them.
        AppLoggers app = name.startsWith("java.util.logging.")
                ? loggersOf(callingApp(type -> isLogging(type) || type.getClassLoader() == null))
                : ofCaller();
        return app == null ? super.getProperty(name) : app.property(name);
    }

    /** The server's handler stays. The JDK calls this as the process begins to exit, before the stop is logged. */
    @Override
    public void reset() {
        AppLoggers app = ofCallerOrThread();
        if (app != null) {
            app.reset();
        }
    }

    @Override
    public void readConfiguration() throws IOException {
        AppLoggers app = ofCallerOrThread();
        // An app that sets this property first gets that file, through the method below.
        if (app == null || System.getProperty("java.util.logging.config.file") != null) {
            super.readConfiguration();
        } else {
            app.readFile();
        }
    }

    @Override
    public void readConfiguration(InputStream in) throws IOException {
        AppLoggers app = ofCallerOrThread();
        if (app == null) {
            super.readConfiguration(in);
        } else {
            app.configure(load(in));
        }
    }

    @Override
    public void updateConfiguration(
            InputStream in, @Nullable Function<String, BiFunction<String, String, String>> mapper) throws IOException {
        AppLoggers app = ofCallerOrThread();
        if (app == null) {
            super.updateConfiguration(in, mapper);
            return;
        }
        Properties next = load(in);
        if (mapper != null) {
            Properties before = app.properties();
            Set<String> keys = new TreeSet<>(before.stringPropertyNames());
            keys.addAll(next.stringPropertyNames());
            for (String key : keys) {
                String value = mapper.apply(key).apply(before.getProperty(key), next.getProperty(key));
                next.compute(key, (same, read) -> value);
            }
        }
        app.configure(next);
    }

    private static Properties load(InputStream in) throws IOException {
        Properties properties = new Properties();
        try {
            properties.load(in);
        } catch (IllegalArgumentException malformed) {
            throw new IOException(malformed.getMessage(), malformed);
        }
        return properties;
    }

    private @Nullable AppLoggers ofCaller() {
        return loggersOf(callingApp(PerAppLogManager::isLogging));
    }

    /** For what reconfigures a whole tree, which a library that apps share does on behalf of one of them. */
    private @Nullable AppLoggers ofCallerOrThread() {
        return loggersOf(callingApp(PerAppLogManager::isLogging).or(() -> AppLoader.of(Thread.currentThread())));
    }

    private @Nullable AppLoggers loggersOf(Optional<AppLoader> app) {
        if (app.isEmpty()) {
            return null;
        }
        // A loader makes its proxy class once.
        Object anchor = Proxy.newProxyInstance(app.get().loader(), new Class<?>[0], (proxy, method, arguments) -> null);
        AppLoggers loggers = byApp.get(anchor.getClass());
        loggers.open();
        return loggers;
    }

    private Optional<AppLoader> callingApp(Predicate<Class<?>> skipped) {
        if (server == null) {
            return Optional.empty();
        }
        return STACK.walk(frames -> frames.<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                        .filter(skipped.negate())
                        .findFirst())
                .flatMap(AppLoader::of);
    }

    private static boolean isLogging(Class<?> type) {
        return type.getModule().equals(LogManager.class.getModule())
                || type.equals(PerAppLogManager.class)
                || type.equals(AppLoggers.class);
    }
}
