package dev.wabi.launcher;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.launcher.config.Configurator;
import dev.wabi.launcher.config.EtcFolder;
import dev.wabi.launcher.config.EtcWatcher;
import dev.wabi.launcher.config.Schema;
import dev.wabi.launcher.config.ServletApiLevel;
import dev.wabi.launcher.config.Setting;
import dev.wabi.launcher.config.UsageException;
import dev.wabi.launcher.files.Base;
import dev.wabi.launcher.files.Home;
import dev.wabi.launcher.files.StateFile;
import dev.wabi.launcher.framework.OsgiFramework;
import dev.wabi.launcher.framework.Services;
import dev.wabi.launcher.framework.Stage;
import dev.wabi.launcher.jvm.JvmDefaults;
import dev.wabi.launcher.jvm.StandardStreams;
import dev.wabi.launcher.liveness.Watchdog;
import dev.wabi.launcher.log.Log;
import dev.wabi.launcher.log.LogServices;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.launch.Framework;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.condition.Condition;
import org.osgi.util.tracker.ServiceTracker;

/** One run of the server, from the base's lock to the framework's stop. */
final class Server {
    /** The console reads standard input once this condition is there. */
    private static final String CONSOLE_CONDITION = "dev.wabi.console";

    private static final String WATCH = "The watch over the server";
    private static final Duration CHECK_INTERVAL = Duration.ofSeconds(1);

    private final OsgiFramework framework;
    private final BundleContext context;
    private final ClassArchive archive = new ClassArchive();
    private final Shutdown shutdown;
    private final Watchdog watchdog;
    private final JvmDefaults defaults;
    private boolean stopped;

    private Server(OsgiFramework framework, JvmDefaults defaults) {
        this.framework = framework;
        this.context = framework.context();
        this.shutdown = Shutdown.arm(framework, archive);
        this.watchdog = new Watchdog(framework);
        this.defaults = defaults;
    }

    /** Returns the exit status. */
    static int run(Home home, Path baseFolder, Options options, StandardStreams streams)
            throws UsageException, IOException, BundleException, InterruptedException {
        List<Path> apps = apps(options.operands());
        List<Setting> settings = options.settingsOver(baseFolder);
        String servletApi = ServletApiLevel.choose(settings, home.servletApis());
        // On another core, while the settings are checked.
        CompletableFuture<Framework> felix = CompletableFuture.supplyAsync(
                () -> OsgiFramework.newFelix(baseFolder, servletApi), task -> new Thread(task, "wabi-felix").start());
        Schema schema = Schema.of(home, servletApi);
        Map<String, Map<String, Object>> configurations = schema.configure(settings);

        try (Base base = Base.open(baseFolder)) {
            Path settingsFile = base.resolve(Base.SETTINGS);
            if (Files.notExists(settingsFile, LinkOption.NOFOLLOW_LINKS) && Files.isWritable(base.resolve("etc"))) {
                Files.writeString(settingsFile, schema.template());
            }
            Log log = Log.install(base.resolve("logs/wabi.log"), streams.err(), configurations);
            JvmDefaults defaults = JvmDefaults.install(baseFolder);
            for (Path app : apps) {
                base.deploy(app);
            }
            Map<String, Path> jars = home.bundles(
                    servletApi,
                    key -> configurations.values().stream().anyMatch(values -> Boolean.TRUE.equals(values.get(key))));
            OsgiFramework framework = new OsgiFramework(felix.join(), jars, base);
            Server server = new Server(framework, defaults);
            try {
                LogServices.connect(framework.context(), log);
                log.showFailuresTo(server.watchdog::inspect);
                framework.advance(Stage.FOUNDATION);
                framework.resolveAhead();
                server.archive.preload(framework);
                server.configure(base, schema, configurations);
                server.start(options.console(), log, streams.out());
                server.supervise();
            } catch (IllegalStateException e) {
                // A signal during the start takes the framework away under these steps.
                if (framework.isRunning()) {
                    throw e;
                }
            } finally {
                server.shutdown.complete();
            }
            return server.shutdown.status();
        }
    }

    private static List<Path> apps(List<String> operands) throws UsageException {
        List<Path> apps = new ArrayList<>();
        for (String operand : operands) {
            Path app = Path.of(operand).toAbsolutePath().normalize();
            if (!Files.exists(app)) {
                throw new UsageException(operand + ": no such file or folder");
            }
            String name = String.valueOf(app.getFileName()).toLowerCase(Locale.ROOT);
            if (name.startsWith(".")
                    || app.getParent() == null
                    || !(Files.isDirectory(app) || name.endsWith(".war") || name.endsWith(".jar"))) {
                throw new UsageException(
                        operand + ": an app is NAME.war, NAME.jar or a folder, and its name does not start with a dot");
            }
            apps.add(app);
        }
        return apps;
    }

    private void configure(Base base, Schema schema, Map<String, Map<String, Object>> configurations)
            throws IOException, UsageException {
        ServiceTracker<ConfigurationAdmin, ConfigurationAdmin> admin =
                new ServiceTracker<>(context, ConfigurationAdmin.class, null);
        admin.open();
        ConfigurationAdmin atStart = admin.getService();
        if (atStart == null) {
            throw new IOException("the installation is damaged: Config Admin did not start");
        }
        List<EtcFolder> folders = EtcFolder.allIn(base.resolve("etc"));
        Configurator configurator = new Configurator(
                folders,
                schema,
                configurations,
                new StateFile(base.resolve("data/framework/configurations.properties")));
        configurator.start(atStart);
        Runnable refresh = () -> {
            ConfigurationAdmin present = admin.getService();
            if (present != null && framework.isRunning()) {
                configurator.refresh(present, contextPaths());
            }
        };
        EtcWatcher.start(folders, refresh);
        // The console runs this before each command, so that a script can write a file and deploy at once.
        context.registerService(
                Runnable.class, refresh, FrameworkUtil.asDictionary(Map.of("wabi.role", "etc-refresh")));
    }

    private List<String> contextPaths() {
        return Services.findAll(context, "(osgi.web.contextpath=*)").stream()
                .map(app -> ContextPaths.parse(String.valueOf(app.getProperty("osgi.web.contextpath"))))
                .toList();
    }

    private void start(boolean console, Log log, PrintStream out)
            throws IOException, BundleException, InterruptedException {
        Readiness readiness = new Readiness(framework);
        log.holdErrors();
        try {
            framework.advance(Stage.CONTAINER);
        } finally {
            log.releaseErrors(readiness.problem());
        }
        readiness.failOnProblem();
        BackgroundLoop.attempt(WATCH, this::check);
        framework.advance(Stage.APPS);
        Optional<String> url = readiness.await();
        if (url.isPresent()) {
            archive.noteEndOfStart(framework);
            shutdown.started();
            out.println("Wabi ready on " + url.get());
            if (console) {
                context.registerService(
                        Condition.class,
                        Condition.INSTANCE,
                        FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, CONSOLE_CONDITION)));
            }
            // The start leaves tens of megabytes of garbage, which an idle server would never collect and give back.
            // The delay lets the requests that were held go first.
            CompletableFuture.delayedExecutor(500, TimeUnit.MILLISECONDS, Runnable::run)
                    .execute(System::gc);
        }
    }

    /** Until the framework has stopped. Neither a full heap nor an app's interrupt ends this. */
    private void supervise() {
        BackgroundLoop.Step turn = () -> {
            stopped = framework.awaitStop(CHECK_INTERVAL);
            check();
        };
        while (!stopped) {
            BackgroundLoop.attempt(WATCH, turn);
            Thread.interrupted();
        }
    }

    private void check() throws ReflectiveOperationException {
        if (!shutdown.hasBegun()) {
            List<String> gone = watchdog.check();
            if (!gone.isEmpty()) {
                shutdown.fail(
                        "Wabi cannot work without " + String.join(", ", gone) + ", which only a restart brings back");
            }
            defaults.check();
        }
    }
}
