package dev.wabi.admin;

import dev.wabi.api.background.Liveness;
import dev.wabi.api.http.ExchangeHandler;
import dev.wabi.api.http.HttpEndpoint;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.HealthCheck;
import dev.wabi.api.runtime.WebRuntime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.condition.Condition;

/** The services that health and metrics report on, each of which may come and go. */
@Component(service = Observed.class)
public final class Observed {
    private static final String READY = "(" + Condition.CONDITION_ID + "=" + WebRuntime.READY_CONDITION + ")";

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable WebRuntime runtime;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable HttpEndpoint endpoint;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL)
    private volatile @Nullable ExchangeHandler dispatcher;

    @Reference(cardinality = ReferenceCardinality.OPTIONAL, target = READY)
    private volatile @Nullable Condition appsStarted;

    @Reference
    private volatile List<HealthCheck> checks = List.of();

    List<AppSnapshot> apps() {
        WebRuntime present = runtime;
        return present == null ? List.of() : present.apps();
    }

    /** By context path. Bundles that collide share a path, and the one that has it comes first. */
    Map<String, AppHealth> healthByPath() {
        Map<String, AppHealth> health = new TreeMap<>();
        apps().forEach(app -> health.putIfAbsent(app.contextPath(), AppHealth.of(app)));
        return health;
    }

    int connections() {
        HttpEndpoint present = endpoint;
        return present == null ? 0 : present.connections();
    }

    /** The problem of each check by its name, empty where there is none. */
    Map<String, Optional<String>> checks() {
        Map<String, Optional<String>> results = new TreeMap<>();
        for (HealthCheck check : checks) {
            Optional<String> problem;
            try {
                problem = Optional.ofNullable(check.problem());
            } catch (RuntimeException e) {
                problem = Optional.of("the check failed with " + e);
            }
            results.merge(check.name(), problem, (first, second) -> first.or(() -> second));
        }
        return results;
    }

    /** Why a load balancer should send nothing here; empty if the server is ready. */
    List<String> obstacles() {
        List<String> obstacles = new ArrayList<>();
        HttpEndpoint present = endpoint;
        if (present == null) {
            obstacles.add("connector: not listening");
        } else if (present.draining()) {
            obstacles.add("connector: draining");
        }
        if (dispatcher == null) {
            obstacles.add("dispatcher: not running");
        }
        if (appsStarted == null) {
            obstacles.add("apps: not started yet");
        }
        // The manager is no reason to send visitors here.
        List<AppHealth> apps = apps().stream()
                .filter(app -> !app.bundleName().equals("dev.wabi.manager"))
                .map(AppHealth::of)
                .toList();
        // One bad app among many is bad on every node, and taking the nodes out would end the good ones too.
        if (appsStarted != null && !apps.isEmpty() && apps.stream().noneMatch(AppHealth::serves)) {
            obstacles.add("apps: none can serve");
        }
        Liveness.deadParts().forEach(part -> obstacles.add("gone: " + part));
        checks().forEach((name, problem) -> problem.ifPresent(text -> obstacles.add(name + ": " + text)));
        return obstacles;
    }
}
