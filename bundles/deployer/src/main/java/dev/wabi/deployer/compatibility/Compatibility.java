package dev.wabi.deployer.compatibility;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.api.config.AppSettings;
import dev.wabi.api.descriptor.WebDescriptor;
import dev.wabi.deployer.scan.AppFiles;
import dev.wabi.deployer.scan.AppScan;
import dev.wabi.deployer.scan.AppScan.ApiUse;
import dev.wabi.deployer.scan.AppScan.Phase;
import dev.wabi.deployer.support.Disk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How an app fares on a level of the Servlet API.
 *
 * @param needed on Servlet 4.0, which does not look for the lowest level, that one or jakarta.servlet
 * @param refusals why it must not be served
 * @param failingCode where its start or its requests use what the level lacks; a deploy tries all the same
 * @param warnings what else is ignored
 */
public record Compatibility(ApiLevel needed, List<String> refusals, List<String> failingCode, List<String> warnings) {
    /** The app's setting that lets it be served without the guards that are ignored. */
    public static final String SERVE_UNGUARDED = "serveUnguarded";

    private static final int MAX_EXAMPLES = 3;

    public static Compatibility of(
            AppFiles app, WebDescriptor descriptor, AppScan scan, ApiLevel running, AppSettings settings)
            throws IOException {
        List<ApiUse> lacking = scan.uses().stream()
                .filter(use -> use.level().isAbove(running))
                .sorted(Comparator.comparing(ApiUse::level).reversed())
                .toList();
        if (!lacking.isEmpty() && lacking.get(0).level() == ApiLevel.JAKARTA) {
            String refusal = ApiLevel.JAKARTA.advice() + " (" + lacking.get(0).text() + ")";
            return new Compatibility(ApiLevel.JAKARTA, List.of(refusal), List.of(), List.of());
        }
        if (running == ApiLevel.SERVLET_3) {
            return onServlet4(app, descriptor, scan, settings);
        }
        IgnoredDeclarations ignored = new IgnoredDeclarations(app, descriptor, scan, running);
        boolean servesNothing = !ignored.content().isEmpty()
                && descriptor.servletMappings().isEmpty()
                && descriptor.filterMappings().isEmpty()
                && !hasDocuments(app);
        ApiLevel needed = scan.uses().stream()
                .map(ApiUse::level)
                .reduce(servesNothing ? ApiLevel.SERVLET_3 : ignored.needed(), ApiLevel::orHigher);
        String advice = needed.isAbove(running) ? needed.advice() + ". " : "";
        List<String> refusals = new ArrayList<>();
        List<String> warnings = new ArrayList<>(scan.faults());
        if (!ignored.guards().isEmpty()) {
            String guards = examples(ignored.guards(), "; ");
            if (servesUnguarded(settings)) {
                warnings.add("It is served unguarded, as " + SERVE_UNGUARDED + " asks, without " + guards);
            } else {
                refusals.add(
                        "It would be served unguarded, since Wabi on %s ignores %s. %sDeclare its filters and constraints in web.xml, or set %s=true in the app's settings to serve it without them"
                                .formatted(running, guards, advice, SERVE_UNGUARDED));
            }
        } else if (servesNothing) {
            refusals.add("It has nothing to serve, since Wabi on %s ignores %s. %sDeclare its servlets in web.xml"
                    .formatted(running, examples(ignored.content(), "; "), advice));
        }
        Stream.concat(ignored.content().stream(), ignored.others().stream())
                .forEach(thing -> warnings.add("Wabi on " + running + " ignores " + thing));
        return new Compatibility(needed, refusals, failingCode(lacking, running, needed), warnings);
    }

    private static Compatibility onServlet4(AppFiles app, WebDescriptor descriptor, AppScan scan, AppSettings settings)
            throws IOException {
        BeyondServlet4 ignored = new BeyondServlet4(scan);
        List<String> refusals = new ArrayList<>();
        for (String guard : servesUnguarded(settings) ? List.<String>of() : ignored.guards(descriptor)) {
            refusals.add(
                    "It would be served unguarded, since Wabi runs javax.servlet and ignores %s. Use a build of the app for javax, or set %s=true in the app's settings to serve it as it is"
                            .formatted(guard, SERVE_UNGUARDED));
        }
        boolean mayServe = !descriptor.servletMappings().isEmpty()
                || !descriptor.filterMappings().isEmpty()
                || !descriptor.listeners().isEmpty()
                || !descriptor.pluggability().initializers().isEmpty()
                || !scan.resourceJars().isEmpty()
                || hasDocuments(app);
        for (String endpoints : mayServe ? List.<String>of() : ignored.ownEndpoints()) {
            refusals.add("It has nothing to serve but " + endpoints + ", and Wabi has no WebSocket API");
        }
        List<String> warnings = new ArrayList<>(scan.faults());
        ignored.all().forEach(thing -> warnings.add("Wabi ignores " + thing));
        return new Compatibility(ApiLevel.SERVLET_3, refusals, List.of(), warnings);
    }

    private static boolean servesUnguarded(AppSettings settings) {
        return Boolean.parseBoolean(settings.get(SERVE_UNGUARDED).orElse("").strip());
    }

    private static List<String> failingCode(List<ApiUse> lacking, ApiLevel running, ApiLevel needed) {
        List<String> sentences = new ArrayList<>();
        for (Phase phase : Phase.values()) {
            List<String> uses = lacking.stream()
                    .filter(use -> use.phase() == phase)
                    .map(use -> use.source() + ": " + use.text())
                    .toList();
            if (!uses.isEmpty()) {
                sentences.add("%s what %s lacks: %s. %s"
                        .formatted(
                                phase == Phase.START ? "Its start uses" : "Its requests use",
                                running,
                                examples(uses, "; "),
                                needed.advice()));
            }
        }
        return sentences;
    }

    private static boolean hasDocuments(AppFiles app) throws IOException {
        for (Path entry : Disk.list(app.documents())) {
            if (!entry.endsWith("WEB-INF") && !entry.endsWith("META-INF")) {
                return true;
            }
        }
        return false;
    }

    static String examples(List<String> all, String separator) {
        int more = all.size() - MAX_EXAMPLES;
        return all.stream().limit(MAX_EXAMPLES).collect(Collectors.joining(separator))
                + (more > 0 ? " and " + more + " more" : "");
    }
}
