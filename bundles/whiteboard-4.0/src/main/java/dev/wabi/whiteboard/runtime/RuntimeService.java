package dev.wabi.whiteboard.runtime;

import dev.wabi.api.http.HttpEndpoint;
import dev.wabi.api.whiteboard.WhiteboardRouter;
import dev.wabi.whiteboard.binding.Binder;
import java.util.Dictionary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceFactory;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.dto.ServiceReferenceDTO;
import org.osgi.service.http.runtime.HttpServiceRuntime;
import org.osgi.service.http.runtime.HttpServiceRuntimeConstants;
import org.osgi.service.http.runtime.dto.RequestInfoDTO;
import org.osgi.service.http.runtime.dto.RuntimeDTO;

/** The HttpServiceRuntime, and its service properties (140.9). */
public final class RuntimeService implements HttpServiceRuntime {
    private final Binder binder;
    private final WhiteboardRouter routes;
    private final CompletableFuture<ServiceReference<?>> reference = new CompletableFuture<>();
    private @Nullable ServiceRegistration<HttpServiceRuntime> registration;
    private Map<String, Object> endpoint = HttpEndpoint.serviceProperties(null);
    private final Set<Long> httpServiceIds = new TreeSet<>();
    private long changeCount;
    private boolean announcing;

    public RuntimeService(Binder binder, WhiteboardRouter routes) {
        this.binder = binder;
        this.routes = routes;
    }

    public void register(BundleContext context) {
        ServiceRegistration<HttpServiceRuntime> registered =
                context.registerService(HttpServiceRuntime.class, new Registrar(), ownProperties());
        reference.complete(registered.getReference());
        synchronized (this) {
            registration = registered;
        }
    }

    public void unregister() {
        ServiceRegistration<HttpServiceRuntime> registered;
        synchronized (this) {
            registered = registration;
            registration = null;
        }
        if (registered != null) {
            registered.unregister();
        }
    }

    public synchronized void setEndpoint(@Nullable HttpEndpoint present) {
        endpoint = HttpEndpoint.serviceProperties(present);
    }

    public synchronized void setHttpService(long id, boolean present) {
        if (present) {
            httpServiceIds.add(id);
        } else {
            httpServiceIds.remove(id);
        }
    }

    /** Raises the change count. One thread at a time sets the properties, so that listeners never see it fall. */
    public void announceChange() {
        synchronized (this) {
            changeCount++;
            if (announcing) {
                return;
            }
            announcing = true;
        }
        long announced = -1;
        while (true) {
            ServiceRegistration<HttpServiceRuntime> registered;
            Dictionary<String, Object> properties;
            synchronized (this) {
                registered = registration;
                announcing = registered != null && announced != changeCount;
                if (registered == null || !announcing) {
                    return;
                }
                announced = changeCount;
                properties = ownProperties();
            }
            try {
                registered.setProperties(properties);
            } catch (IllegalStateException unregistered) {
                // Nobody is left to tell.
            }
        }
    }

    @Override
    public RuntimeDTO getRuntimeDTO() {
        return snapshot().runtime(reference.join().adapt(ServiceReferenceDTO.class));
    }

    @Override
    public RequestInfoDTO calculateRequestInfoDTO(String path) {
        return snapshot().request(path, routes.select(path));
    }

    private RuntimeSnapshot snapshot() {
        return new RuntimeSnapshot(binder.states(), binder.httpService(), routes.aliases());
    }

    /** What a service's target is matched against. Once it is registered, that includes its id. */
    public Dictionary<String, Object> properties() {
        return reference.isDone() ? reference.join().getProperties() : ownProperties();
    }

    private synchronized Dictionary<String, Object> ownProperties() {
        Map<String, Object> properties = new HashMap<>(endpoint);
        properties.put(HttpServiceRuntimeConstants.HTTP_SERVICE_ID, List.copyOf(httpServiceIds));
        properties.put(Constants.SERVICE_CHANGECOUNT, changeCount);
        return FrameworkUtil.asDictionary(properties);
    }

    /** A listener may ask for the DTO before the registration has returned. */
    private final class Registrar implements ServiceFactory<HttpServiceRuntime> {
        @Override
        public HttpServiceRuntime getService(Bundle bundle, ServiceRegistration<HttpServiceRuntime> registered) {
            reference.complete(registered.getReference());
            return RuntimeService.this;
        }

        @Override
        public void ungetService(
                Bundle bundle, ServiceRegistration<HttpServiceRuntime> registered, HttpServiceRuntime service) {
            // All bundles share the one object.
        }
    }
}
