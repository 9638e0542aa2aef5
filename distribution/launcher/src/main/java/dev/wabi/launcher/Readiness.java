package dev.wabi.launcher;

import dev.wabi.api.http.HttpEndpoint;
import dev.wabi.api.runtime.WebRuntime;
import dev.wabi.launcher.framework.OsgiFramework;
import dev.wabi.launcher.framework.Services;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.AllServiceListener;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;
import org.osgi.service.condition.Condition;

/** Waits until the port is open and the apps present at start have deployed or failed. */
final class Readiness {
    static final String ENDPOINT = "dev.wabi.api.http.HttpEndpoint";
    private static final String PROBLEM = "dev.wabi.api.config.StartProblem";
    private static final String APPS_STARTED = "(" + Condition.CONDITION_ID + "=" + WebRuntime.READY_CONDITION + ")";
    private static final Duration POLL = Duration.ofMillis(200);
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
    Optional<String> await() throws IOException {
        Thread waiter = Thread.currentThread();
        // Parking, unlike waiting on a lock, needs no heap.
        AllServiceListener listener = event -> LockSupport.unpark(waiter);
        context.addServiceListener(listener);
        Instant deadline = Instant.now().plus(PORT_TIMEOUT);
        while (framework.isRunning()) {
            String url = urlIfReady(deadline);
            if (url != null) {
                context.removeServiceListener(listener);
                return Optional.of(url);
            }
            LockSupport.parkNanos(POLL.toNanos());
            Thread.interrupted();
        }
        return Optional.empty();
    }

    private @Nullable String urlIfReady(Instant deadline) throws IOException {
        try {
            failOnProblem();
            ServiceReference<?> endpoint = Services.find(context, "(objectClass=" + ENDPOINT + ")");
            if (endpoint == null && Instant.now().isAfter(deadline)) {
                throw new IOException("the HTTP connector did not start; logs/wabi.log may say why");
            }
            return endpoint == null || Services.find(context, APPS_STARTED) == null
                    ? null
                    : String.valueOf(endpoint.getProperty(HttpEndpoint.URL_PROPERTY));
        } catch (OutOfMemoryError e) {
            // An app that fills the heap as it starts fails alone.
            return null;
        }
    }
}
