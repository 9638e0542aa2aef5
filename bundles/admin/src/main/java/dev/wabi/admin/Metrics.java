package dev.wabi.admin;

import dev.wabi.api.event.AppEvent;
import dev.wabi.api.event.AppObserver;
import dev.wabi.api.http.ExchangeObserver;
import dev.wabi.api.http.ExchangeRecord;
import dev.wabi.api.runtime.AppDetails;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.AppState;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.instrumentation.jvm.JvmClassLoadingMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmGarbageCollectorMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmMemoryMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmThreadsMetrics;
import io.prometheus.metrics.instrumentation.jvm.ProcessMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** Counts requests and deploys as they happen, and reads the rest when Prometheus asks. */
final class Metrics implements ExchangeObserver, AppObserver {
    static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;

    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final Counter requests = Counter.builder()
            .name("wabi_requests_total")
            .help("Finished requests; app is empty where none answered")
            .labelNames("app", "status")
            .withoutExemplars()
            .register(registry);
    private final Histogram durations = Histogram.builder()
            .name("wabi_request_duration_seconds")
            .help("From the head of a request to the last byte of its response")
            .labelNames("app")
            .classicOnly()
            .classicUpperBounds(0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30)
            .withoutExemplars()
            .register(registry);
    private final Counter deploys = Counter.builder()
            .name("wabi_deploys_total")
            .help("Starts of an app, by outcome; one that leaves it with a fault has failed")
            .labelNames("app", "outcome")
            .withoutExemplars()
            .register(registry);

    private final Observed observed;

    Metrics(Observed observed) {
        this.observed = observed;
        gauge(
                "wabi_app_up",
                "1 while the app works fully",
                out -> observed.healthByPath()
                        .forEach((path, health) -> out.call(health.isFine() ? 1 : 0, label(path))),
                "app");
        appGauge("wabi_requests_in_flight", "Requests inside the app", AppDetails::requestsInFlight);
        appGauge("wabi_sessions", "Live sessions", AppDetails::sessions);
        CounterWithCallback.builder()
                .name("wabi_rollbacks_total")
                .help("Versions that failed their probation")
                .labelNames("app", "reason")
                .callback(out -> observed.apps().stream()
                        .collect(Collectors.toMap(AppSnapshot::contextPath, AppSnapshot::rollbacks, Integer::sum))
                        .forEach((path, count) -> out.call(count, label(path), "answered_500")))
                .register(registry);
        gauge(
                "wabi_ready",
                "1 while /health/ready answers 200",
                out -> out.call(observed.obstacles().isEmpty() ? 1 : 0));
        gauge("wabi_connections", "Open HTTP connections", out -> out.call(observed.connections()));
        gauge(
                "wabi_health_check_up",
                "1 while the check reports no problem",
                out -> observed.checks().forEach((name, problem) -> out.call(problem.isEmpty() ? 1 : 0, name)),
                "check");
        if (ByteBufAllocator.DEFAULT instanceof ByteBufAllocatorMetricProvider buffers) {
            gauge(
                    "wabi_direct_memory_bytes",
                    "Memory outside the heap for socket buffers",
                    out -> out.call((double) buffers.metric().usedDirectMemory()));
        }
        // One by one: the whole set adds a listener to the JVM that would outlive this bundle.
        JvmMemoryMetrics.builder().register(registry);
        JvmGarbageCollectorMetrics.builder().register(registry);
        JvmThreadsMetrics.builder().register(registry);
        JvmClassLoadingMetrics.builder().register(registry);
        ProcessMetrics.builder().register(registry);
        observed.apps().forEach(this::countEarlierDeploy);
    }

    @Override
    public void finished(ExchangeRecord exchange) {
        String app = exchange.contextPath() == null ? "" : label(exchange.contextPath());
        requests.labelValues(app, Integer.toString(exchange.status())).inc();
        durations.labelValues(app).observe(exchange.duration().toNanos() / 1e9);
    }

    @Override
    public void observe(AppEvent event) {
        if (event instanceof AppEvent.LifeCycle step
                && (step.phase() == AppEvent.Phase.DEPLOYED || step.phase() == AppEvent.Phase.FAILED)) {
            countDeploy(step.contextPath(), step.phase() == AppEvent.Phase.DEPLOYED && step.reason() == null);
        }
    }

    byte[] scrape() throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, registry.scrape());
        return text.toByteArray();
    }

    /** Bundles start in any order, so some apps may have been quicker than this one. */
    private void countEarlierDeploy(AppSnapshot app) {
        if (app.state() == AppState.DEPLOYED || app.state() == AppState.FAILED) {
            countDeploy(app.contextPath(), app.state() == AppState.DEPLOYED && !AppHealth.runsWithFaults(app));
        }
    }

    /** Both outcomes get a series, since Prometheus sees no increase in one that begins at 1. */
    private void countDeploy(String contextPath, boolean success) {
        deploys.labelValues(label(contextPath), "deployed").inc(success ? 1 : 0);
        deploys.labelValues(label(contextPath), "failed").inc(success ? 0 : 1);
    }

    private void appGauge(String name, String help, ToIntFunction<AppDetails> value) {
        gauge(
                name,
                help,
                out -> {
                    // Bundles that collide share a path, and at most one of them runs.
                    Map<String, Integer> byApp = new HashMap<>();
                    for (AppSnapshot app : observed.apps()) {
                        byApp.merge(
                                label(app.contextPath()),
                                app.details() == null ? 0 : value.applyAsInt(app.details()),
                                Math::max);
                    }
                    byApp.forEach((app, number) -> out.call(number, app));
                },
                "app");
    }

    private void gauge(String name, String help, Consumer<GaugeWithCallback.Callback> read, String... labels) {
        GaugeWithCallback.builder()
                .name(name)
                .help(help)
                .labelNames(labels)
                .callback(read)
                .register(registry);
    }

    private static String label(String contextPath) {
        return contextPath.isEmpty() ? "/" : contextPath;
    }
}
