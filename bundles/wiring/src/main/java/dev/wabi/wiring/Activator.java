package dev.wabi.wiring;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.annotation.bundle.Header;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.hooks.resolver.ResolverHookFactory;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;
import org.slf4j.LoggerFactory;

/** Puts the {@link ApiPreference} in place, and names each bundle that has a foreign Servlet API all the same. */
@Header(name = Constants.BUNDLE_ACTIVATOR, value = "${@class}")
public final class Activator implements BundleActivator {
    private static final Pattern LEAST_VERSION = Pattern.compile("(?<!!)\\(version>?=(\\d+\\.\\d+)");

    /** The framework calls this by reflection. */
    public Activator() {}

    @Override
    public void start(BundleContext context) {
        FrameworkWiring framework =
                context.getBundle(Constants.SYSTEM_BUNDLE_ID).adapt(FrameworkWiring.class);
        ServletApis apis = new ServletApis(framework);
        // Last among the hooks: one that dictates a wiring, as Karaf's does, must still find its choice.
        context.registerService(
                ResolverHookFactory.class,
                triggers -> apis.wabisIfContested().isPresent() ? new ApiPreference(apis) : null,
                FrameworkUtil.asDictionary(Map.of(Constants.SERVICE_RANKING, Integer.MIN_VALUE)));
        context.addBundleListener(event -> {
            if (event.getType() == BundleEvent.RESOLVED) {
                foreignWire(event.getBundle()).ifPresent(wire -> warn(apis, wire));
            }
        });
        if (apis.wabisIfContested().isPresent()) {
            reviewEarlierBundles(context, apis, framework);
        }
    }

    /** Web bundles are of no use on another API, so they are wired anew. Other bundles are not Wabi's to restart. */
    private static void reviewEarlierBundles(BundleContext context, ServletApis apis, FrameworkWiring framework) {
        List<Bundle> webBundles = new ArrayList<>();
        for (Bundle bundle : context.getBundles()) {
            foreignWire(bundle).ifPresent(wire -> {
                if (bundle.getHeaders("").get("Web-ContextPath") != null
                        && apis.tieToForeign(wire.getRequirer()).isEmpty()) {
                    webBundles.add(bundle);
                } else {
                    warn(apis, wire);
                }
            });
        }
        if (!webBundles.isEmpty()) {
            framework.refreshBundles(webBundles);
        }
    }

    private static Optional<BundleWire> foreignWire(Bundle bundle) {
        return Optional.ofNullable(bundle.adapt(BundleWiring.class)).flatMap(ServletApis::foreignWire);
    }

    private static void warn(ServletApis apis, BundleWire wire) {
        apis.wabisIfContested()
                .ifPresent(wabis -> LoggerFactory.getLogger(Activator.class)
                        .warn(
                                "{} takes the Servlet API from {}, so Wabi cannot use its servlets, filters and"
                                        + " listeners. {}",
                                describe(wire.getRequirer()),
                                describe(wire.getProvider()),
                                apis.tieToForeign(wire.getRequirer())
                                        .map(tie -> explain(tie, wabis))
                                        .orElse("Wabi's API would do for it: refresh it")));
    }

    private static String explain(BundleRequirement tie, BundleRevision wabis) {
        String filter = tie.getDirectives().getOrDefault(Constants.FILTER_DIRECTIVE, "");
        String level = wabis.getVersion().getMajor() + "." + wabis.getVersion().getMinor();
        Matcher least = LEAST_VERSION.matcher(filter);
        if (!filter.matches(".*=(javax\\.servlet[.a-z]*|JavaServlet)\\).*") || !least.find() || level.equals("4.0")) {
            return "It requires " + filter + ", which cannot be had with Wabi's API";
        }
        return "It needs version " + least.group(1) + ", and Wabi runs on " + level + ": start Wabi with --servlet-api "
                + (least.group(1).equals("2.5") ? "2.5" : "4.0");
    }

    private static String describe(BundleRevision revision) {
        return revision.getSymbolicName() + " (bundle " + revision.getBundle().getBundleId() + ")";
    }

    @Override
    public void stop(BundleContext context) {}
}
