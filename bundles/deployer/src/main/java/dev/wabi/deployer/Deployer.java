package dev.wabi.deployer;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.deployer.archive.ArchiveLimits;
import dev.wabi.deployer.archive.Converter;
import dev.wabi.deployer.archive.JarUrlHandler;
import dev.wabi.deployer.archive.WebBundleWriter;
import dev.wabi.deployer.folder.DeployFolder;
import dev.wabi.deployer.folder.PlainBundles;
import dev.wabi.deployer.lifecycle.Extender;
import dev.wabi.deployer.lifecycle.Timeouts;
import dev.wabi.deployer.loading.Inspector;
import dev.wabi.deployer.loading.Unpacker;
import dev.wabi.deployer.store.DefaultWebRuntime;
import dev.wabi.deployer.store.Installations;
import dev.wabi.deployer.store.Installer;
import dev.wabi.deployer.store.Toolbox;
import dev.wabi.deployer.support.Disk;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.hooks.bundle.CollisionHook;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.metatype.annotations.Designate;

/** Builds the deployer. It needs no other service, so that it keeps its state while the container's bundles restart. */
@Component(service = Deployer.class, immediate = true, configurationPid = "dev.wabi.deploy")
@Designate(ocd = DeployConfig.class)
public final class Deployer {
    private final BundleContext context;
    private final Extender extender;
    private final Installations installations;
    private final DeployFolder folder;
    private final Coordinator coordinator;
    private final List<ServiceRegistration<?>> services = new ArrayList<>();

    @Activate
    public Deployer(BundleContext context, DeployConfig config) {
        this.context = context;
        Path deploy = BaseFolder.resolve(context, "deploy");
        Path data = BaseFolder.resolve(context, "data/deployer");
        Path scratch = data.resolve("scratch");
        Disk.delete(scratch);

        Toolbox tools = toolbox(context, config, data);
        PlainBundles plainBundles = new PlainBundles(tools, deploy, data.resolve("bundles.properties"), scratch);
        extender = tools.extender();
        installations = new Installations(tools, data.resolve("apps"), deploy);
        folder = new DeployFolder(tools, installations, plainBundles, deploy, config.reload());
        extender.open();
        context.addBundleListener(installations);
        context.addBundleListener(folder);

        services.add(context.registerService(CollisionHook.class, tools.installer(), null));
        services.add(context.registerService(ResolverHookFactory.class, tools.installer(), null));
        services.add(JarUrlHandler.register(
                context,
                WebBundleWriter.SCHEME,
                scratch,
                new WebBundleWriter(tools.converter().limits())));
        services.add(JarUrlHandler.register(context, Installer.SCHEME, scratch, (url, jar) -> {
            if (url.toString().startsWith(PlainBundles.LOCATION_PREFIX)) {
                plainBundles.writeUpdate(url.toString(), jar);
            } else {
                installations.writeUpdate(url.toString(), jar);
            }
        }));
        services.add(context.registerService(WebRuntime.class, new DefaultWebRuntime(tools, installations), null));
        coordinator = new Coordinator(
                tools,
                folder,
                new HeldPaths(data.resolve("held.properties")),
                deploy,
                Duration.ofMillis(config.pollMillis()));
    }

    @Deactivate
    void deactivate() {
        coordinator.close();
        installations.awaitIdle();
        services.forEach(ServiceRegistration::unregister);
        context.removeBundleListener(folder);
        context.removeBundleListener(installations);
        extender.close();
    }

    Coordinator coordinator() {
        return coordinator;
    }

    private static Toolbox toolbox(BundleContext context, DeployConfig config, Path data) {
        Path base = BaseFolder.resolve(context, "");
        ArchiveLimits limits = new ArchiveLimits(config.maxUnpackedBytes(), config.maxEntries());
        Timeouts timeouts = new Timeouts(
                Duration.ofSeconds(config.startSeconds()),
                Duration.ofSeconds(config.drainSeconds()),
                Duration.ofSeconds(config.stopSeconds()),
                Duration.ofSeconds(config.reserveSeconds()));
        Unpacker unpacker = new Unpacker(data.resolve("unpacked"), limits);
        Inspector inspector =
                new Inspector(context, base, unpacker, config.maxDescriptorBytes(), config.maxDescriptorDepth());
        return new Toolbox(
                context,
                new Extender(context, inspector, unpacker, timeouts),
                new Installer(context, timeouts),
                new Converter(base, limits),
                inspector,
                unpacker,
                timeouts);
    }
}
