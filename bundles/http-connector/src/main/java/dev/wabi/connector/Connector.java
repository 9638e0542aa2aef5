package dev.wabi.connector;

import static java.util.Objects.requireNonNull;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.config.StartProblem;
import dev.wabi.api.http.ExchangeHandler;
import dev.wabi.api.http.ExchangeObserver;
import dev.wabi.api.http.HttpEndpoint;
import dev.wabi.api.http.Origin;
import dev.wabi.api.http.Workers;
import dev.wabi.connector.config.HttpConfig;
import dev.wabi.connector.config.Limits;
import dev.wabi.connector.config.SetupException;
import dev.wabi.connector.config.TlsConfig;
import dev.wabi.connector.exchange.ConnectorContext;
import dev.wabi.connector.exchange.Gzip;
import dev.wabi.connector.tls.ServerTls;
import dev.wabi.connector.worker.WorkerPool;
import dev.wabi.connector.worker.WorkerThreads;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Listens for as long as this bundle is active, whether or not there is a handler. It registers its services by hand:
 * they exist only if the ports could be bound, and they stay until the requests in flight are answered.
 */
@Component(
        immediate = true,
        service = {},
        configurationPid = {HttpConfig.PID, TlsConfig.PID})
public final class Connector {
    private static final Logger LOG = LoggerFactory.getLogger(Connector.class);
    /** An idle thread costs little, and a burst that must start its threads waits for them one by one. */
    private static final Duration WORKER_IDLE_TIME = Duration.ofMinutes(10);

    private final List<ExchangeObserver> observers = new CopyOnWriteArrayList<>();
    private final AtomicReference<@Nullable ExchangeHandler> handler = new AtomicReference<>();
    private final Deque<Runnable> undo = new ArrayDeque<>();
    private final List<ServiceRegistration<?>> services = new ArrayList<>();

    @Activate
    void activate(BundleContext context, HttpConfig config, TlsConfig tlsConfig, Map<String, Object> settings) {
        try {
            start(context, config, tlsConfig, settings);
        } catch (SetupException e) {
            deactivate();
            LOG.error("{}", e.getMessage());
            services.add(context.registerService(
                    StartProblem.class, new StartProblem(String.valueOf(e.getMessage())), null));
        }
    }

    private void start(BundleContext context, HttpConfig config, TlsConfig tlsConfig, Map<String, Object> settings)
            throws SetupException {
        ServerTls tls = null;
        if (asksForTls(tlsConfig, settings)) {
            tls = new ServerTls(tlsConfig, name -> BaseFolder.resolve(context, name), config.http2());
            undo.push(tls::stop);
        }
        WorkerPool workers = config.virtualThreads()
                ? new WorkerPool(config.workers(), config.maxQueuedRequests(), Duration.ZERO, WorkerThreads.virtual())
                : new WorkerPool(
                        config.workers(), config.maxQueuedRequests(), WORKER_IDLE_TIME, WorkerThreads.platform());
        undo.push(workers::stop);
        Gzip gzip = new Gzip(config.gzip() ? config.gzipTypes() : "", config.gzipMinBytes());
        HttpServer server =
                new HttpServer(config, new ConnectorContext(Limits.of(config), workers, gzip, handler::get, observers));
        undo.push(server::stop);
        Port.PLAIN.bind(context, settings, server::listen);
        if (tls != null) {
            listenSecurely(context, settings, server, tls);
        }

        String url = urlOf(server.plain());
        services.add(context.registerService(Workers.class, workers, null));
        services.add(context.registerService(
                HttpEndpoint.class, server, FrameworkUtil.asDictionary(Map.of(HttpEndpoint.URL_PROPERTY, url))));
    }

    /** Half a set-up counts, so that it is reported and does not leave the operator with plain HTTP alone. */
    private static boolean asksForTls(TlsConfig tls, Map<String, Object> settings) {
        return settings.containsKey(Port.SECURE.key())
                || !(tls.certificate() + tls.key() + tls.keyStore() + tls.clientCa()).isEmpty();
    }

    private static void listenSecurely(
            BundleContext context, Map<String, Object> settings, HttpServer server, ServerTls tls)
            throws SetupException {
        Port.SECURE.bind(context, settings, port -> server.listenSecurely(port, tls));
        LOG.info("Listening on {}", urlOf(requireNonNull(server.secure())));
    }

    private static String urlOf(Origin origin) {
        return origin.scheme() + "://" + origin.host() + ':' + origin.port();
    }

    @Deactivate
    void deactivate() {
        while (!undo.isEmpty()) {
            undo.pop().run();
        }
        services.forEach(ServiceRegistration::unregister);
        services.clear();
    }

    @Reference(
            cardinality = ReferenceCardinality.OPTIONAL,
            policy = ReferencePolicy.DYNAMIC,
            policyOption = ReferencePolicyOption.GREEDY)
    void setHandler(ExchangeHandler arrived) {
        handler.set(arrived);
    }

    void unsetHandler(ExchangeHandler left) {
        handler.compareAndSet(left, null);
    }

    @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
    void addObserver(ExchangeObserver observer) {
        observers.add(observer);
    }

    void removeObserver(ExchangeObserver observer) {
        observers.remove(observer);
    }
}
