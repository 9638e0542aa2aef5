package dev.wabi.deployer.loading;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.deployer.archive.Manifests;
import dev.wabi.deployer.support.Bundles;
import dev.wabi.deployer.support.Failure;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.Version;
import org.osgi.framework.wiring.BundleCapability;
import org.osgi.framework.wiring.BundleRequirement;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.BundleWire;
import org.osgi.framework.wiring.BundleWiring;
import org.osgi.framework.wiring.FrameworkWiring;

/** Says in plain words why a bundle cannot run. */
public final class BundleProblems {
    private static final String PACKAGE = BundleRevision.PACKAGE_NAMESPACE;
    private static final Pattern LOWER_BOUND = Pattern.compile("\\((?:bundle-)?version>=([^)]+)\\)");
    private static final Pattern WHITEBOARD =
            Pattern.compile("=(osgi\\.http\\)|org\\.osgi\\.service\\.http\\.(context|runtime|whiteboard)\\b)");
    private static final Pattern UPPER_BOUND = Pattern.compile("\\(!\\((?:bundle-)?version>=([^)]+)\\)\\)");
    private static final int MAX_NAMED = 8;

    private final FrameworkWiring framework;
    private final Set<BundleRevision> visited = new HashSet<>();

    private BundleProblems(BundleContext context) {
        this.framework = Bundles.framework(context);
    }

    /** What an unresolved bundle lacks; null if it is resolved, or if nothing is missing outright. */
    public static @Nullable String unresolved(BundleContext context, Bundle bundle) {
        BundleRevision revision = bundle.adapt(BundleRevision.class);
        if (revision == null || revision.getWiring() != null) {
            return null;
        }
        List<String> needs = new BundleProblems(context).unmetNeeds(revision);
        String more = needs.size() > MAX_NAMED ? "; and " + (needs.size() - MAX_NAMED) + " more" : "";
        return needs.isEmpty()
                ? null
                : "The bundle needs " + String.join("; and ", needs.subList(0, Math.min(needs.size(), MAX_NAMED)))
                        + more;
    }

    /** Explains an exception from installing or starting a bundle. */
    public static Failure failure(BundleContext context, Bundle bundle, BundleException e) {
        if (e.getType() == BundleException.RESOLVE_ERROR) {
            return new Failure(
                    Failure.Kind.LACKING, Objects.requireNonNullElse(unresolved(context, bundle), reason(e)), null);
        }
        return new Failure(reason(e), e);
    }

    public static String reason(BundleException e) {
        Throwable cause = e.getCause();
        return e.getMessage() + (cause == null ? "" : " " + cause);
    }

    /** Why the extender must leave a resolved web bundle alone, or null. */
    public static @Nullable String unsupported(BundleWiring wiring) {
        boolean converted = Bundles.header(wiring.getBundle(), Manifests.CONVERTED) != null;
        for (BundleWire wire : Bundles.required(wiring, PACKAGE)) {
            String name = Bundles.packageOf(wire.getCapability());
            if (converted && Bundles.isOptional(wire.getRequirement())) {
                continue;
            }
            if ((name.equals("javax.annotation") || name.equals("javax.annotation.security"))
                    && ApiLevel.running() == ApiLevel.SERVLET_2_4) {
                return "The bundle imports " + name
                        + ", and Wabi does not process JSR 250 annotations on Servlet 2.4 (OSGi Compendium 128.6.4). "
                        + ApiLevel.SERVLET_2_5.advice();
            }
            Bundle provider = wire.getProvider().getBundle();
            Bundle ours = FrameworkUtil.getBundle(ServletContext.class);
            if (name.equals("javax.servlet") && ours != null && !ours.equals(provider)) {
                return "The bundle takes javax.servlet from " + Bundles.describe(provider) + ", but Wabi runs on "
                        + Bundles.describe(ours);
            }
        }
        return null;
    }

    private List<String> unmetNeeds(BundleRevision revision) {
        List<String> needs = new ArrayList<>();
        if (revision.getWiring() != null || !visited.add(revision)) {
            return needs;
        }
        for (BundleRequirement requirement : revision.getDeclaredRequirements(null)) {
            String effective = requirement
                    .getDirectives()
                    .getOrDefault(Constants.EFFECTIVE_DIRECTIVE, Constants.EFFECTIVE_RESOLVE);
            if (Bundles.isOptional(requirement) || !effective.equals(Constants.EFFECTIVE_RESOLVE)) {
                continue;
            }
            Collection<BundleCapability> providers = framework.findProviders(requirement);
            if (providers.isEmpty()) {
                needs.add(wanted(requirement) + ", " + absence(requirement));
            } else if (providers.size() == 1) {
                BundleRevision provider = providers.iterator().next().getRevision();
                unmetNeeds(provider)
                        .forEach(need -> needs.add(wanted(requirement) + " from "
                                + Bundles.describe(provider.getBundle()) + ", which needs " + need));
            }
        }
        return needs;
    }

    private static String wanted(BundleRequirement requirement) {
        String filter = filterOf(requirement);
        String name = nameIn(requirement);
        Matcher upper = UPPER_BOUND.matcher(filter);
        Matcher lower = LOWER_BOUND.matcher(upper.replaceAll(""));
        String from =
                lower.find() && !lower.group(1).equals("0.0.0") ? " in version " + lower.group(1) + " or later" : "";
        String versions = from + (upper.reset().find() ? " (before " + upper.group(1) + ")" : "");
        return switch (requirement.getNamespace()) {
            case PACKAGE -> "the package " + name + versions;
            case BundleRevision.BUNDLE_NAMESPACE, BundleRevision.HOST_NAMESPACE -> "the bundle " + name + versions;
            default -> "the capability " + requirement.getNamespace() + " " + filter;
        };
    }

    private static String absence(BundleRequirement requirement) {
        if (WHITEBOARD.matcher(filterOf(requirement)).find() && ApiLevel.SERVLET_3.isAbove(ApiLevel.running())) {
            return "which is part of the Http Whiteboard: start Wabi with --servlet-api 4.0";
        }
        if (filterOf(requirement).contains("(osgi.contract=JavaServlet)")
                && ApiLevel.SERVLET_3.isAbove(ApiLevel.running())) {
            return "which this server does not provide. "
                    + (filterOf(requirement).contains("=2.5") ? ApiLevel.SERVLET_2_5 : ApiLevel.SERVLET_3).advice();
        }
        if (!requirement.getNamespace().equals(PACKAGE)) {
            return "which no installed bundle provides";
        }
        String name = nameIn(requirement);
        if (!name.equals("javax.servlet") && !name.equals("javax.servlet.http")) {
            return "which no installed bundle exports";
        }
        return acceptsServlet25(requirement, name)
                ? "which this server does not export. " + ApiLevel.SERVLET_2_5.advice()
                : "which this server does not export. " + ApiLevel.SERVLET_3.advice();
    }

    private static boolean acceptsServlet25(BundleRequirement requirement, String name) {
        try {
            return FrameworkUtil.createFilter(filterOf(requirement))
                    .matches(Map.of(PACKAGE, name, Constants.VERSION_ATTRIBUTE, new Version(2, 5, 0)));
        } catch (InvalidSyntaxException e) {
            return false;
        }
    }

    private static String nameIn(BundleRequirement requirement) {
        Matcher name = Pattern.compile(Pattern.quote(requirement.getNamespace()) + "=([^)]+)")
                .matcher(filterOf(requirement));
        return name.find() ? name.group(1) : filterOf(requirement);
    }

    private static String filterOf(BundleRequirement requirement) {
        return requirement.getDirectives().getOrDefault(Constants.FILTER_DIRECTIVE, "");
    }
}
