package dev.wabi.deployer.lifecycle;

import dev.wabi.api.app.RunningApp;
import dev.wabi.api.config.ContextPaths;
import dev.wabi.deployer.loading.PreparedApp;
import dev.wabi.deployer.probation.AnswerHistory;
import dev.wabi.deployer.probation.ProbationSettings;
import dev.wabi.deployer.support.Bundles;
import java.util.Dictionary;
import java.util.Hashtable;
import java.util.Optional;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceRegistration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An app that runs, what it was made from, and the service by which others find it. */
public final class StartedApp {
    private static final Logger LOG = LoggerFactory.getLogger(StartedApp.class);

    private final PreparedApp prepared;
    private final RunningApp running;
    private final ProbationSettings probation;
    private final AnswerHistory answers;
    private volatile @Nullable ServiceRegistration<ServletContext> registration;

    StartedApp(PreparedApp prepared, RunningApp running, ProbationSettings probation) {
        this.probation = probation;
        this.answers = new AnswerHistory(prepared.settings());
        this.prepared = prepared;
        this.running = running;
    }

    public PreparedApp prepared() {
        return prepared;
    }

    public RunningApp running() {
        return running;
    }

    public ProbationSettings probation() {
        return probation;
    }

    public AnswerHistory answers() {
        return answers;
    }

    /** Registers the ServletContext in the bundle's own name (128.3.4). */
    void publish() {
        Bundle bundle = running.definition().bundle();
        Dictionary<String, Object> properties = new Hashtable<>();
        properties.put("osgi.web.symbolicname", Bundles.name(bundle));
        properties.put("osgi.web.contextpath", ContextPaths.display(prepared.contextPath()));
        Optional.ofNullable(Bundles.header(bundle, Constants.BUNDLE_VERSION))
                .ifPresent(version -> properties.put("osgi.web.version", version));
        try {
            registration = Optional.ofNullable(bundle.getBundleContext())
                    .map(context -> context.registerService(ServletContext.class, running.servletContext(), properties))
                    .orElse(null);
        } catch (IllegalStateException e) {
            LOG.debug("{} stopped before its ServletContext was published", Bundles.describe(bundle), e);
        }
    }

    void unpublish() {
        try {
            Optional.ofNullable(registration).ifPresent(ServiceRegistration::unregister);
        } catch (IllegalStateException e) {
            LOG.debug("The framework has already withdrawn the ServletContext of {}", prepared.contextPath(), e);
        }
    }
}
