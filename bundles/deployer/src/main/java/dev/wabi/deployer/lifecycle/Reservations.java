package dev.wabi.deployer.lifecycle;

import dev.wabi.deployer.loading.Diagnosis;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Threads;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** Watches over the paths that are kept for bundles which were stopped for an update or a refresh. */
record Reservations(BundleContext context, Duration limit) {
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    /** Runs {@code lapse} when the time is up or the bundle cannot return, unless the reservation has ended before. */
    void watch(Bundle bundle, BooleanSupplier stands, Runnable lapse) {
        watch(bundle, stands, lapse, System.nanoTime() + limit.toNanos());
    }

    private void watch(Bundle bundle, BooleanSupplier stands, Runnable lapse, long deadline) {
        Threads.after(INTERVAL, () -> {
            if (!stands.getAsBoolean()) {
                return;
            }
            if (deadline - System.nanoTime() > 0
                    && Bundles.isMeantToRun(bundle)
                    && Diagnosis.unresolved(context, bundle) == null) {
                watch(bundle, stands, lapse, deadline);
            } else {
                lapse.run();
            }
        });
    }
}
