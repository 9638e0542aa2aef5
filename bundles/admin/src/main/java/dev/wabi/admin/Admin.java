package dev.wabi.admin;

import dev.wabi.api.config.StartProblem;
import dev.wabi.api.event.AppObserver;
import dev.wabi.api.http.ExchangeObserver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the admin port if one is configured. If not, nothing is loaded and no request is measured. */
@Component(
        immediate = true,
        service = {},
        configurationPid = AdminConfig.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class Admin {
    private static final Logger LOG = LoggerFactory.getLogger(Admin.class);

    private final List<ServiceRegistration<?>> services = new ArrayList<>();
    private @Nullable AdminServer server;

    @Activate
    public Admin(
            BundleContext context, AdminConfig config, Map<String, Object> settings, @Reference Observed observed) {
        if (!settings.containsKey("admin.port")) {
            return;
        }
        String host = config.host().contains(":") && !config.host().startsWith("[")
                ? '[' + config.host() + ']'
                : config.host();
        Metrics metrics = new Metrics(observed);
        services.add(context.registerService(
                AppObserver.class, metrics, FrameworkUtil.asDictionary(Map.of(AppObserver.EVENTS, "life-cycle"))));
        services.add(context.registerService(ExchangeObserver.class, metrics, null));
        try {
            server = AdminServer.listen(config.host(), config.port(), () -> new AdminRoutes(observed, metrics));
            LOG.info("Health and metrics on http://{}:{}", host, server.port());
        } catch (IOException e) {
            String problem = "Cannot listen on " + host + ':' + config.port() + " (admin.port): " + e.getMessage();
            LOG.error("{}", problem);
            services.add(context.registerService(StartProblem.class, new StartProblem(problem), null));
        }
    }

    @Deactivate
    void deactivate() throws IOException {
        services.forEach(ServiceRegistration::unregister);
        if (server != null) {
            server.stop();
        }
    }
}
