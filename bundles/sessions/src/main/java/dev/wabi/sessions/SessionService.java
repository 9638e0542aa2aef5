package dev.wabi.sessions;

import dev.wabi.api.config.BaseFolder;
import dev.wabi.api.config.StartProblem;
import dev.wabi.api.config.StopProblem;
import dev.wabi.api.session.EndedSessions;
import dev.wabi.api.session.SessionHost;
import dev.wabi.api.session.SessionManager;
import dev.wabi.api.session.SessionStore;
import dev.wabi.api.session.SessionUnavailableException;
import dev.wabi.api.session.Sessions;
import dev.wabi.sessions.cluster.AttributeCodec;
import dev.wabi.sessions.cluster.ClusterManager;
import dev.wabi.sessions.cluster.StoreSearch;
import dev.wabi.sessions.core.SessionPolicy;
import dev.wabi.sessions.core.SessionSearch;
import dev.wabi.sessions.core.Sweeper;
import dev.wabi.sessions.memory.MemoryManager;
import dev.wabi.sessions.memory.SessionRegistry;
import dev.wabi.sessions.serial.BundleOrigins;
import dev.wabi.sessions.serial.ClassOrigins;
import dev.wabi.sessions.serial.ReadLimits;
import java.io.ObjectInputFilter;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.Designate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each version of an app its session manager. */
@Component(configurationPid = "dev.wabi.sessions")
@Designate(ocd = SessionsConfig.class)
public final class SessionService implements Sessions {
    private static final Logger LOG = LoggerFactory.getLogger(SessionService.class);

    private final SessionsConfig config;
    private final Sweeper sweeper = new Sweeper();
    private final SessionRegistry registry;
    private final ClassOrigins origins;
    private final ReadLimits limits;
    private final AtomicReference<@Nullable SessionStore> store = new AtomicReference<>();
    private final Set<String> pathsInStore = ConcurrentHashMap.newKeySet();
    private @Nullable ServiceRegistration<StartProblem> problem;

    @Activate
    public SessionService(BundleContext context, SessionsConfig config) {
        this.config = config;
        this.registry = new SessionRegistry(
                BaseFolder.resolve(context, "data/sessions"),
                Duration.ofSeconds(config.callbackSeconds()),
                loss -> reportLoss(context, loss));
        this.origins = new BundleOrigins(context);
        this.limits = new ReadLimits(config.maxAttributeBytes(), config.maxAttributeDepth(), classFilter(context));
    }

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
    void bindStore(SessionStore bound) {
        store.set(bound);
    }

    void unbindStore(SessionStore unbound) {
        store.compareAndSet(unbound, null);
    }

    @Deactivate
    void deactivate() {
        sweeper.close();
        registry.close();
        if (problem != null) {
            problem.unregister();
        }
    }

    @Override
    public int defaultTimeoutMinutes() {
        return config.timeoutMinutes();
    }

    @Override
    public SessionManager open(SessionHost app) {
        SessionPolicy policy = SessionPolicy.of(app.timeoutMinutes(), config.timeoutMinutes(), config.maxPerApp());
        if (app.distributable() && usesStore()) {
            pathsInStore.add(app.contextPath());
            // Sessions that the path had in memory must not come back with a later version.
            return new ClusterManager(
                    app,
                    policy,
                    new AttributeCodec(app, limits, origins),
                    this::store,
                    sweeper,
                    () -> discard(app.contextPath()));
        }
        return new MemoryManager(app, policy, registry, sweeper, origins);
    }

    @Override
    public void discard(String contextPath) {
        registry.discard(contextPath);
    }

    @Override
    public EndedSessions endWhere(String note, Predicate<byte[]> test) {
        SessionSearch search = new SessionSearch(note, test);
        if (usesStore()) {
            StoreSearch.endMatches(search, this::store, pathsInStore);
        }
        registry.endMatches(search);
        return search.outcome();
    }

    private boolean usesStore() {
        return !config.store().isBlank() && !config.store().strip().equals("memory");
    }

    private static void reportLoss(BundleContext context, String message) {
        LOG.error(message);
        try {
            context.registerService(StopProblem.class, new StopProblem(message), null)
                    .unregister();
        } catch (IllegalStateException e) {
            LOG.debug("The bundle has stopped, so only the log tells of the loss", e);
        }
    }

    private SessionStore store() {
        SessionStore present = store.get();
        if (present == null) {
            throw new SessionUnavailableException(
                    "sessions.store is set, but no session store runs: is bundle dev.wabi.sessions.redis active?",
                    null);
        }
        return present;
    }

    private @Nullable ObjectInputFilter classFilter(BundleContext context) {
        // The JDK takes white space for part of a class's name, and such a pattern would silently match nothing.
        String patterns = config.classFilter().replaceAll("\\s", "");
        try {
            return ObjectInputFilter.Config.createFilter(patterns);
        } catch (IllegalArgumentException e) {
            String message = "sessions.classFilter is not a valid filter: " + e.getMessage();
            LOG.error(message);
            problem = context.registerService(StartProblem.class, new StartProblem(message), null);
            return candidate -> ObjectInputFilter.Status.REJECTED;
        }
    }
}
