package dev.wabi.launcher;

import dev.wabi.api.http.HttpEndpoint;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.launcher.framework.OsgiFramework;
import dev.wabi.launcher.framework.Services;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.AllServiceListener;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.condition.Condition;

/** Waits until the port is open and the apps present at start have deployed or failed. */
final class Readiness {
    static final String ENDPOINT = "dev.wabi.api.http.HttpEndpoint";
    private static final String PROBLEM = "dev.wabi.api.config.StartProblem";
    private static final Duration PORT_TIMEOUT = Duration.ofSeconds(60);

    private final OsgiFramework framework;
    private final BundleContext context;

    Readiness(OsgiFramework framework) {
        this.framework = framework;
        this.context = framework.context();
    }

    /** Why a part of Wabi cannot start, or null. */
    @Nullable
    String problem() {
        return framework.isRunning() ? (String) Services.call(context, PROBLEM, "message") : null;
    }

    void failOnProblem() throws IOException {
        String message = problem();
        if (message != null) {
            throw new IOException(message);
        }
    }

    /** The server's URL, or nothing if it was stopped first. */
    Optional<String> await() throws IOException, InterruptedException {
        Semaphore changes = new Semaphore(0);
        AllServiceListener listener = event -> changes.release();
        context.addServiceListener(listener);
        Instant deadline = Instant.now().plus(PORT_TIMEOUT);
        while (framework.isRunning()) {
            failOnProblem();
            ServiceReference<?> endpoint = Services.find(context, "(objectClass=" + ENDPOINT + ")");
            if (endpoint == null && Instant.now().isAfter(deadline)) {
                throw new IOException("the HTTP connector did not start; logs/wabi.log may say why");
            }
            if (endpoint != null
                    && Services.find(context, "(" + Condition.CONDITION_ID + "=" + WebRuntime.READY_CONDITION + ")")
                            != null) {
                context.removeServiceListener(listener);
                return Optional.of(String.valueOf(endpoint.getProperty(HttpEndpoint.URL_PROPERTY)));
            }
            if (changes.tryAcquire(200, TimeUnit.MILLISECONDS)) {
                changes.drainPermits();
            }
        }
        return Optional.empty();
    }
}
