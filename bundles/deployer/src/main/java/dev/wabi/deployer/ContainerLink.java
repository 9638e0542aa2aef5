package dev.wabi.deployer;

import dev.wabi.api.app.AppEngine;
import dev.wabi.api.app.Router;
import dev.wabi.api.event.ListenerBus;
import dev.wabi.api.http.Workers;
import dev.wabi.api.session.Sessions;
import dev.wabi.deployer.lifecycle.ContainerServices;
import dev.wabi.deployer.loading.Library;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/** Lets apps run for as long as the services that they run on are there. */
@Component(service = {})
public final class ContainerLink {
    private final Startup startup;
    private final ContainerServices container;
    private final AtomicReference<@Nullable Workers> workers = new AtomicReference<>();

    @Activate
    public ContainerLink(
            BundleContext context,
            @Reference Deployer deployer,
            @Reference AppEngine engine,
            @Reference Router router,
            @Reference(policyOption = ReferencePolicyOption.GREEDY) Sessions sessions,
            @Reference ListenerBus bus,
            @Reference ConfigurationAdmin configurations,
            @Reference(target = "(wabi.role=etc-refresh)") List<Runnable> etcReaders) {
        startup = deployer.startup();
        container = new ContainerServices(
                engine,
                router,
                sessions,
                bus,
                configurations,
                Library.ofContainer(context),
                () -> Optional.ofNullable(workers.get()).ifPresent(Workers::renew),
                () -> etcReaders.forEach(Runnable::run));
        startup.attach(container);
    }

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    void bindWorkers(Workers bound) {
        workers.set(bound);
    }

    void unbindWorkers(Workers unbound) {
        workers.compareAndSet(unbound, null);
    }

    @Deactivate
    void deactivate() {
        startup.detach(container);
    }
}
