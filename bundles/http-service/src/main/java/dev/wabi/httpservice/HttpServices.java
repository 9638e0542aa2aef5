package dev.wabi.httpservice;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.app.AppEngine;
import dev.wabi.api.app.Router;
import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.http.HttpEndpoint;
import java.util.Dictionary;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.bundle.Capability;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.http.HttpService;

/** Gives each bundle its Http Service. The service's properties say where Wabi listens. */
@Component(service = {})
@Capability(
        namespace = "osgi.service",
        attribute = "objectClass:List<String>=\"org.osgi.service.http.HttpService\"",
        uses = HttpService.class)
public final class HttpServices implements ServiceFactory<HttpService> {
    private final NameSpace nameSpace;
    private final AppEngine engine;
    private @Nullable HttpEndpoint endpoint;
    private @Nullable ServiceRegistration<HttpService> registration;

    @Activate
    public HttpServices(BundleContext context, @Reference AppEngine engine, @Reference Router router) {
        this.engine = engine;
        nameSpace = new NameSpace(router, new ContextApps(engine, BaseFolder.resolve(context, "data/http-service")));
    }

    @Activate
    void activate(BundleContext context) {
        ServiceRegistration<HttpService> registered = context.registerService(HttpService.class, this, properties());
        synchronized (this) {
            registration = registered;
        }
    }

    @Deactivate
    void deactivate() {
        ServiceRegistration<HttpService> registered;
        synchronized (this) {
            registered = requireNonNull(registration);
            registration = null;
        }
        registered.unregister();
    }

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    void setEndpoint(HttpEndpoint present) {
        ServiceRegistration<HttpService> registered;
        synchronized (this) {
            endpoint = present;
            registered = registration;
        }
        if (registered != null) {
            registered.setProperties(properties());
        }
    }

    void unsetEndpoint(HttpEndpoint gone) {
        // The connector is restarting. Its address stands until the next one is known.
    }

    @Override
    public HttpService getService(Bundle owner, ServiceRegistration<HttpService> registered) {
        return new BundleHttpService(owner, nameSpace, engine);
    }

    @Override
    public void ungetService(Bundle owner, ServiceRegistration<HttpService> registered, HttpService service) {
        ((BundleHttpService) service).release();
    }

    private synchronized Dictionary<String, Object> properties() {
        return FrameworkUtil.asDictionary(HttpEndpoint.serviceProperties(endpoint));
    }
}
