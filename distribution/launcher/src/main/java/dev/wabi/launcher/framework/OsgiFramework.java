package dev.wabi.launcher.framework;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.launcher.files.Base;
import dev.wabi.launcher.files.StateFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.felix.framework.Felix;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.hooks.bundle.EventHook;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.startlevel.FrameworkStartLevel;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;

/** Felix with the bundles of an installation, which it starts stage by stage. */
public final class OsgiFramework {
    private final Framework framework;
    private final List<Bundle> shipped;
    private final Map<Bundle, Throwable> failures = new ConcurrentHashMap<>();

    /**
     * Opens the framework's storage under the base and brings it up to date. No bundle starts yet.
     *
     * @param unopened from {@link #newFelix}
     */
    public OsgiFramework(Framework unopened, Map<String, Path> jars, Base base) throws IOException, BundleException {
        framework = unopened;
        framework.init();
        context().registerService(EventHook.class, OsgiFramework::hideNamelessFromLogService, null);
        shipped = ShippedBundles.install(
                context(), jars, new StateFile(base.resolve("data/framework/bundles.properties")));
        context().addFrameworkListener(event -> {
            if (event.getType() == FrameworkEvent.ERROR && shipped.contains(event.getBundle())) {
                failures.putIfAbsent(event.getBundle(), event.getThrowable());
            }
        });
    }

    /** It takes a while, and touches no file. */
    public static Framework newFelix(Path base, String servletApi) {
        return new Felix(properties(base, servletApi));
    }

    /** Felix Log 1.3 throws at each event of a bundle without a symbolic name, such as a bare WAR. */
    private static void hideNamelessFromLogService(BundleEvent event, Collection<BundleContext> listeners) {
        if (event.getBundle().getSymbolicName() == null) {
            listeners.removeIf(listener ->
                    "org.apache.felix.log".equals(listener.getBundle().getSymbolicName()));
        }
    }

    private static Map<String, Object> properties(Path base, String servletApi) {
        Map<String, Object> properties = new HashMap<>();
        properties.put(
                Constants.FRAMEWORK_STORAGE,
                base.resolve("data/framework/cache").toString());
        properties.put("felix.startlevel.bundle", Integer.toString(Stage.USER.level));
        properties.put("felix.log.level", "2");
        properties.put("felix.resolver.parallelism", "1");
        properties.put("ds.cache.metadata", "true");
        // Otherwise Felix parses the JDK's classes at each start, to learn which of its packages use which.
        properties.put("felix.systempackages.calculate.uses", "false");
        // Web events are few, and the default starts ten threads for them.
        properties.put("org.apache.felix.eventadmin.ThreadPoolSize", "2");
        // Gogo's shell is here for its commands and converters. The console bundle reads the input.
        properties.put("gosh.args", "--nointeractive");
        // As with Felix's own launcher, -D options set framework properties.
        for (String name : System.getProperties().stringPropertyNames()) {
            if (name.startsWith("felix.") || name.startsWith("org.osgi.framework.") || name.startsWith("ds.")) {
                properties.put(name, System.getProperty(name));
            }
        }
        // The launcher calls these two services, so it and the bundles must see the same classes.
        properties.merge(
                Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA,
                "org.osgi.service.cm;version=1.6.1,org.osgi.service.log;version=1.5.0",
                (users, ours) -> users + "," + ours);
        properties.put("felix.log.logger", new FelixLog());
        properties.putAll(wabiProperties(base, servletApi));
        return properties;
    }

    /** What the bundles learn from the launcher. The commands that run without a framework get them too. */
    public static Map<String, String> wabiProperties(Path base, String servletApi) {
        return Map.of(
                BaseFolder.PROPERTY,
                base.toString(),
                "wabi.servletApi",
                servletApi,
                "wabi.sharedLib",
                base.resolve("lib").toString());
    }

    public BundleContext context() {
        return framework.getBundleContext();
    }

    public boolean isRunning() {
        return framework.getState() == Bundle.ACTIVE;
    }

    /** Starts the bundles up to a stage, and fails if one of the installation's does not start. */
    public void advance(Stage stage) throws BundleException, InterruptedException {
        if (stage == Stage.FOUNDATION) {
            framework.start();
        }
        CountDownLatch reached = new CountDownLatch(1);
        framework.adapt(FrameworkStartLevel.class).setStartLevel(stage.level, event -> reached.countDown());
        while (!reached.await(100, TimeUnit.MILLISECONDS)) {
            if (!isRunning()) {
                return;
            }
        }
        for (Bundle bundle : shipped) {
            Throwable failure = failures.get(bundle);
            if (failure != null && bundle.getState() != Bundle.ACTIVE && isRunning()) {
                throw new BundleException(
                        "cannot start " + bundle.getSymbolicName() + ": " + failure.getMessage(), failure);
            }
        }
    }

    /** One resolution for all is quicker than one for each. What fails here is reported when it is started. */
    public void resolveAhead() {
        framework.adapt(FrameworkWiring.class).resolveBundles(shipped);
    }

    /** Fails unless each of the installation's jars is a bundle that resolves. Nothing is started. */
    public void resolve() throws BundleException {
        resolveAhead();
        for (Bundle bundle : shipped) {
            if (bundle.getSymbolicName() == null || bundle.getState() == Bundle.INSTALLED) {
                throw new BundleException(
                        bundle.getLocation() + " is no bundle, or does not resolve", whyUnresolved(bundle));
            }
        }
    }

    /** Felix gives its reason only to whoever needs the bundle's classes. */
    private static @Nullable Throwable whyUnresolved(Bundle bundle) {
        try {
            bundle.loadClass(Object.class.getName());
            return null;
        } catch (ClassNotFoundException e) {
            return e.getCause();
        }
    }

    /** Of the installation's bundles that are resolved and are no fragments, in the order in which they start. */
    public List<BundleWiring> wirings() {
        return shipped.stream()
                .filter(bundle -> bundle.getState() != Bundle.UNINSTALLED && !ShippedBundles.isFragment(bundle))
                .sorted(Comparator.comparingInt(
                        bundle -> bundle.adapt(BundleStartLevel.class).getStartLevel()))
                .map(bundle -> bundle.adapt(BundleWiring.class))
                .filter(Objects::nonNull)
                .toList();
    }

    /** Whether one of the installation's bundles has this file. */
    public boolean ships(String file) {
        return shipped.stream()
                .anyMatch(bundle -> bundle.getState() != Bundle.UNINSTALLED && bundle.getEntry(file) != null);
    }

    /** A class of Wabi's API as the bundles see it, or null while they see none. */
    public @Nullable Class<?> apiClass(String name) throws ClassNotFoundException {
        for (Bundle bundle : shipped) {
            BundleWiring wiring =
                    "dev.wabi.api".equals(bundle.getSymbolicName()) ? bundle.adapt(BundleWiring.class) : null;
            if (wiring != null) {
                return wiring.getClassLoader().loadClass(name);
            }
        }
        return null;
    }

    public void stop() throws BundleException {
        framework.stop();
    }

    public void awaitStop() throws InterruptedException {
        framework.waitForStop(0);
    }

    /** Returns false if the framework has not stopped within the limit. */
    public boolean awaitStop(Duration limit) throws InterruptedException {
        return framework.waitForStop(limit.toMillis()).getType() != FrameworkEvent.WAIT_TIMEDOUT;
    }
}
