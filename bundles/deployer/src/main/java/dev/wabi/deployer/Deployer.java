package dev.wabi.deployer;

import dev.wabi.api.background.BackgroundLoop;
import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.deployer.archive.ArchiveLimits;
import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.archive.JarUrlHandler;
import dev.wabi.deployer.archive.WebBundleWriter;
import dev.wabi.deployer.folder.DeployFolder;
import dev.wabi.deployer.folder.FolderWatch;
import dev.wabi.deployer.folder.PlainBundles;
import dev.wabi.deployer.folder.Scanner;
import dev.wabi.deployer.lifecycle.AppRunner;
import dev.wabi.deployer.lifecycle.Extender;
import dev.wabi.deployer.lifecycle.PathControllers;
import dev.wabi.deployer.lifecycle.StartAttempts;
import dev.wabi.deployer.lifecycle.StoppedLoaders;
import dev.wabi.deployer.lifecycle.Timeouts;
import dev.wabi.deployer.lifecycle.WebEvents;
import dev.wabi.deployer.loading.AppPreparer;
import dev.wabi.deployer.loading.Unpacker;
import dev.wabi.deployer.probation.ProbationSettings;
import dev.wabi.deployer.rollout.BundleInstaller;
import dev.wabi.deployer.rollout.DefaultWebRuntime;
import dev.wabi.deployer.rollout.InstalledApp;
import dev.wabi.deployer.rollout.InstalledApps;
import dev.wabi.deployer.rollout.Recovery;
import dev.wabi.deployer.rollout.Removal;
import dev.wabi.deployer.rollout.Retries;
import dev.wabi.deployer.rollout.Rollout;
import dev.wabi.deployer.rollout.Snapshots;
import dev.wabi.deployer.rollout.StopFirst;
import dev.wabi.deployer.rollout.VersionInstaller;
import dev.wabi.deployer.store.KeptContents;
import dev.wabi.deployer.store.RunMarker;
import dev.wabi.deployer.store.UndoneUpdates;
import dev.wabi.deployer.support.Batch;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Disk;
import dev.wabi.deployer.support.Threads;
import dev.wabi.deployer.update.BundleUpdates;
import dev.wabi.deployer.update.Dependents;
import dev.wabi.deployer.update.PluginFallback;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleListener;
import org.osgi.framework.hooks.bundle.CollisionHook;
import org.osgi.framework.hooks.bundle.EventHook;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.hooks.service.FindHook;
import org.osgi.service.cm.ConfigurationListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.metatype.annotations.Designate;

/** Builds the deployer. It needs no other service, so that it keeps its state while the container's bundles restart. */
@Component(service = Deployer.class, immediate = true, configurationPid = "dev.wabi.deploy")
@Designate(ocd = DeployConfig.class)
public final class Deployer {
    private final BundleContext context;
    private final Path deploy;
    private final Path data;
    private final Timeouts timeouts;
    private final Converter converter;
    private final Unpacker unpacker;
    private final PathControllers paths;
    private final InstalledApps apps;
    private final Startup startup;
    /** What the deactivation does, the last step first. */
    private final Deque<Runnable> undo = new ConcurrentLinkedDeque<>();

    @Activate
    public Deployer(BundleContext context, DeployConfig config) {
        this.context = context;
        Path base = BaseFolder.resolve(context, "");
        deploy = base.resolve("deploy");
        data = base.resolve("data/deployer");
        timeouts = Timeouts.of(config.startSeconds(), config.drainSeconds(), config.stopSeconds());
        ArchiveLimits limits = new ArchiveLimits(config.maxUnpackedBytes(), config.maxEntries());
        converter = new Converter(base, limits);
        unpacker = new Unpacker(data.resolve("unpacked"), limits);
        AppPreparer preparer =
                new AppPreparer(context, base, unpacker, config.maxDescriptorBytes(), config.maxDescriptorDepth());

        StartAttempts attempts = new StartAttempts(data.resolve("starts"));
        StoppedLoaders stoppedLoaders = new StoppedLoaders();
        WebEvents events = new WebEvents(context);
        undo.push(events::close);
        AppRunner runner =
                new AppRunner(preparer, unpacker, attempts, stoppedLoaders, events, timeouts, probationOf(config));
        paths = new PathControllers(context, runner, Duration.ofSeconds(config.reserveSeconds()));
        Extender extender = new Extender(paths, unpacker, stoppedLoaders);
        KeptContents contents = new KeptContents(context, data.resolve("kept"), converter);
        listen(contents);
        listen(extender);
        extender.offerAll(context);

        apps = new InstalledApps(context, data.resolve("apps"), deploy);
        BundleInstaller bundles = new BundleInstaller(context, attempts, timeouts);
        VersionInstaller versions = new VersionInstaller(converter, bundles);
        StopFirst stopFirst = new StopFirst(stoppedLoaders, bundles);
        Rollout rollout =
                new Rollout(paths, extender, versions, bundles, stopFirst, preparer, unpacker, attempts, events);
        Removal removal = new Removal(apps, bundles);
        Retries retries = new Retries(apps, rollout, paths, extender, bundles);
        UndoneUpdates undone = new UndoneUpdates(context, data.resolve("undone.properties"));
        Snapshots snapshots = new Snapshots(context, apps, paths, extender, bundles, undone);
        BundleUpdates updates = followUpdates(extender, new PluginFallback(context, contents, undone, bundles), config);
        PlainBundles jars =
                new PlainBundles(context, bundles, updates, undone, converter, deploy, data, timeouts.wholeStop());
        Scanner scanner = new Scanner(deploy, limits, config.reload(), System::nanoTime);
        DeployFolder folder = new DeployFolder(scanner, apps, jars, rollout, removal, converter, attempts);
        listen(retries);
        register(ConfigurationListener.class, retries);
        register(CollisionHook.class, bundles);
        register(ResolverHookFactory.class, bundles);
        registerUrls(jars, versions);
        register(
                WebRuntime.class,
                new DefaultWebRuntime(
                        context,
                        apps,
                        paths,
                        rollout,
                        removal,
                        snapshots,
                        bundles,
                        contents,
                        converter,
                        stoppedLoaders,
                        timeouts));

        Recovery recovery = new Recovery(context, apps, rollout, bundles, converter, unpacker);
        startup = new Startup(context, paths, folder, retries, () -> {
            recover(recovery, jars, removal);
            return rollout.planUnfinishedRollbacks(apps.all());
        });
        FolderWatch watch = new FolderWatch(deploy, Duration.ofMillis(config.pollMillis()), startup::scan);
        undo.push(() -> Threads.await(Batch.forEach(apps.all(), InstalledApp::idle), timeouts.stop()));
        undo.push(startup::close);
        undo.push(watch::close);
    }

    @Deactivate
    void deactivate() {
        while (!undo.isEmpty()) {
            BackgroundLoop.attempt("A step of the deployer's stop", undo.pop()::run);
        }
    }

    Startup startup() {
        return startup;
    }

    private void recover(Recovery recovery, PlainBundles jars, Removal removal) {
        HeldPaths held = new HeldPaths(data.resolve("held.properties"));
        RunMarker marker = new RunMarker(data.resolve("running.properties"));
        boolean unclean = marker.isLeftOver();
        // Only a new base gets the folder. Elsewhere its absence is a fault, such as a volume that is not mounted.
        BackgroundLoop.attempt("Making the deploy folder", () -> {
            if (Files.notExists(data)) {
                Files.createDirectories(deploy);
            }
        });
        marker.set();
        held.take().forEach(paths::at);
        jars.restore(unclean);
        BackgroundLoop.attempt("Reading the installed apps", () -> recovery.run(unclean));
        // Only now, since the recovery uninstalls damaged bundles without meaning to remove their apps.
        listen(removal);
        undo.addLast(() -> {
            if (Bundles.isFrameworkActive(context)) {
                held.save(paths.routed());
            }
            marker.clear();
        });
    }

    private static ProbationSettings probationOf(DeployConfig config) {
        return new ProbationSettings(
                Duration.ofSeconds(config.probationSeconds()),
                config.probationFailures(),
                null,
                Duration.ofSeconds(config.probeSeconds()));
    }

    private BundleUpdates followUpdates(Extender extender, PluginFallback fallback, DeployConfig config) {
        Dependents dependents = new Dependents();
        BundleUpdates updates = new BundleUpdates(
                context,
                paths,
                extender,
                dependents,
                fallback,
                Duration.ofSeconds(config.reserveSeconds()),
                Duration.ofSeconds(config.updateSeconds()));
        undo.push(updates::close);
        register(FindHook.class, dependents);
        listen(updates);
        register(EventHook.class, updates);
        return updates;
    }

    private void registerUrls(PlainBundles jars, VersionInstaller versions) {
        Path scratch = data.resolve("scratch");
        Disk.delete(scratch);
        WebBundleWriter webBundles = new WebBundleWriter(converter.limits());
        undo.push(JarUrlHandler.register(context, WebBundleWriter.SCHEME, scratch, webBundles)::unregister);
        undo.push(JarUrlHandler.register(context, BundleInstaller.SCHEME, scratch, (url, jar) -> {
            if (url.toString().startsWith(PlainBundles.LOCATION_PREFIX)) {
                jars.writeUpdate(url.toString(), jar);
            } else {
                versions.writeUpdate(apps, context.getBundle(url.toString()), jar);
            }
        })::unregister);
    }

    private void listen(BundleListener listener) {
        context.addBundleListener(listener);
        undo.push(() -> context.removeBundleListener(listener));
    }

    private <S> void register(Class<S> type, S service) {
        undo.push(context.registerService(type, service, null)::unregister);
    }
}
