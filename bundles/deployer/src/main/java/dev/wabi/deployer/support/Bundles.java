package dev.wabi.deployer.support;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.startlevel.FrameworkStartLevel;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;

/** Questions about bundles that the OSGi API answers only in several steps. */
public final class Bundles {
    private Bundles() {}

    public static @Nullable String header(Bundle bundle, String name) {
        String value = bundle.getHeaders("").get(name);
        return value == null ? null : value.strip();
    }

    public static String name(Bundle bundle) {
        String name = bundle.getSymbolicName();
        return name != null ? name : bundle.getLocation();
    }

    public static String describe(Bundle bundle) {
        return "bundle " + bundle.getBundleId() + " (" + name(bundle) + ")";
    }

    /** False after {@code stop} and {@code uninstall}; still true during an update, a refresh and a shutdown. */
    public static boolean isMeantToRun(Bundle bundle) {
        try {
            return bundle.adapt(BundleStartLevel.class).isPersistentlyStarted();
        } catch (IllegalArgumentException | IllegalStateException uninstalled) {
            return false;
        }
    }

    /** Meant to run, and not kept from it by its start level or by a framework that starts or stops. */
    public static boolean isDueToRun(BundleContext context, Bundle bundle) {
        try {
            return isFrameworkActive(context)
                    && isMeantToRun(bundle)
                    && bundle.adapt(BundleStartLevel.class).getStartLevel()
                            <= system(context).adapt(FrameworkStartLevel.class).getStartLevel();
        } catch (IllegalArgumentException | IllegalStateException uninstalled) {
            return false;
        }
    }

    /** Active, or waiting for lazy activation (128.3.2). */
    public static boolean isReady(Bundle bundle) {
        String policy = header(bundle, Constants.BUNDLE_ACTIVATIONPOLICY);
        return bundle.getState() == Bundle.ACTIVE
                || (bundle.getState() == Bundle.STARTING
                        && policy != null
                        && policy.startsWith(Constants.ACTIVATION_LAZY)
                        && bundle.adapt(BundleStartLevel.class).isActivationPolicyUsed());
    }

    public static boolean isFragment(Bundle bundle) {
        return header(bundle, Constants.FRAGMENT_HOST) != null;
    }

    public static Bundle system(BundleContext context) {
        return context.getBundle(Constants.SYSTEM_BUNDLE_LOCATION);
    }

    /** False while it starts or stops, and once the caller's own bundle has stopped. */
    public static boolean isFrameworkActive(BundleContext context) {
        try {
            return system(context).getState() == Bundle.ACTIVE;
        } catch (IllegalStateException stopped) {
            return false;
        }
    }

    public static FrameworkWiring framework(BundleContext context) {
        return system(context).adapt(FrameworkWiring.class);
    }

    /** Rewires whatever uses these bundles, or earlier revisions of them. */
    public static void refresh(BundleContext context, Collection<Bundle> bundles, Duration limit) {
        if (!bundles.isEmpty()) {
            CompletableFuture<FrameworkEvent> done = new CompletableFuture<>();
            framework(context).refreshBundles(bundles, done::complete);
            Threads.await(done, limit);
        }
    }

    /** The wires of one name space; none if the wiring is no longer in use. */
    public static List<BundleWire> required(BundleWiring wiring, String namespace) {
        return Objects.requireNonNullElse(wiring.getRequiredWires(namespace), List.of());
    }

    public static List<BundleRevision> fragments(BundleWiring wiring) {
        List<BundleWire> wires = wiring.getProvidedWires(BundleRevision.HOST_NAMESPACE);
        return wires == null
                ? List.of()
                : wires.stream().map(BundleWire::getRequirer).toList();
    }

    public static String packageOf(BundleCapability export) {
        return String.valueOf(export.getAttributes().get(BundleRevision.PACKAGE_NAMESPACE));
    }

    public static boolean isOptional(BundleRequirement requirement) {
        String resolution = requirement.getDirectives().get(Constants.RESOLUTION_DIRECTIVE);
        return resolution != null && !resolution.equals(Constants.RESOLUTION_MANDATORY);
    }
}
