package dev.wabi.sessions.redis;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.config.StartProblem;
import dev.wabi.api.runtime.HealthCheck;
import dev.wabi.api.session.SessionStore;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Offers the store and its health check if one is configured. Otherwise no class of the client is loaded. */
@Component(
        configurationPid = "dev.wabi.sessions.redis",
        service = {})
@Designate(ocd = RedisConfig.class)
public final class RedisComponent {
    private static final Logger LOG = LoggerFactory.getLogger(RedisComponent.class);

    private final List<ServiceRegistration<?>> services = new ArrayList<>();
    private @Nullable RedisConnections redis;

    @Activate
    public RedisComponent(BundleContext context, RedisConfig config) {
        String store = config.store().strip();
        if (store.isEmpty() || store.equals("memory")) {
            return;
        }
        try {
            RedisUrl url = RedisUrl.parse(store);
            String cluster = clusterName(config);
            redis = new RedisConnections(
                    new RedisEndpoint(url, config, name -> BaseFolder.resolve(context, name)),
                    RedisStore.keyPrefix(cluster) + "probe:");
            redis.start();
            services.add(context.registerService(SessionStore.class, new RedisStore(redis, cluster), null));
            services.add(context.registerService(HealthCheck.class, redis, null));
        } catch (BadSetting e) {
            LOG.error(e.getMessage());
            services.add(context.registerService(StartProblem.class, new StartProblem(e.getMessage()), null));
        }
    }

    @Deactivate
    void deactivate() {
        services.forEach(ServiceRegistration::unregister);
        if (redis != null) {
            redis.close();
        }
    }

    private static String clusterName(RedisConfig config) throws BadSetting {
        String name = config.cluster().strip();
        if (!name.matches("[\\w.-]+")) {
            throw new BadSetting("sessions.cluster may have only letters, digits, dots, hyphens and underscores");
        }
        return name;
    }
}
