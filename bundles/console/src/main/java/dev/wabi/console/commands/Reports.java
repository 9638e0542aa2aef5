package dev.wabi.console.commands;

import dev.wabi.api.config.ContextPaths;
import dev.wabi.api.runtime.AppDetails;
import dev.wabi.api.runtime.AppPart;
import dev.wabi.api.runtime.AppSnapshot;
import dev.wabi.api.runtime.Explanation;
import dev.wabi.api.runtime.Leak;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/** What the commands print about apps. */
final class Reports {
    private Reports() {}

    static String list(List<AppSnapshot> apps) {
        if (apps.isEmpty()) {
            return "No apps. Add one with: web:deploy FILE [PATH]";
        }
        boolean problems = apps.stream().anyMatch(app -> !app.problems().isEmpty());
        Table table = new Table("").row("PATH", "STATE", "ID", "BUNDLE", problems ? "PROBLEM" : "");
        for (AppSnapshot app : apps) {
            table.row(
                    ContextPaths.display(app.contextPath()),
                    app.state().name(),
                    app.bundleId() < 0 ? "-" : Long.toString(app.bundleId()),
                    app.bundleName(),
                    String.join("; ", app.problems()));
        }
        return table.toString();
    }

    static String outcome(String verb, AppSnapshot app) {
        List<String> problems = app.problems();
        Table lines = new Table("")
                .row(verb + " " + ContextPaths.display(app.contextPath()) + " (bundle " + app.bundleId() + ")"
                        + (problems.isEmpty() ? "" : ", with problems"));
        problems.forEach(problem -> lines.row("Problem: " + problem));
        app.warnings().forEach(warning -> lines.row("Warning: " + warning));
        return lines.toString();
    }

    static String info(AppSnapshot app) {
        Table head = new Table("")
                .row("Path", ContextPaths.display(app.contextPath()))
                .row("State", app.state().name());
        head.row("Bundle", app.bundleName() + (app.bundleId() < 0 ? "" : " (" + app.bundleId() + ")"));
        if (app.probationEnds() != null) {
            head.row("Probation", "until " + time(app.probationEnds()));
        }
        app.problems().forEach(problem -> head.row("Problem", problem));
        app.warnings().forEach(warning -> head.row("Warning", warning));
        List<String> sections = new ArrayList<>();
        AppDetails details = app.details();
        if (details != null) {
            head.row("Sessions", Integer.toString(details.sessions()));
            head.row("Requests in flight", Integer.toString(details.requestsInFlight()));
            details.missingPlugins()
                    .forEach(plugin -> head.row("Missing plugin", plugin + " is required, so the app answers 503"));
            sections.add(parts("Servlets", details.servlets()));
            sections.add(parts("Filters", details.filters()));
            sections.add(parts("Listeners", details.listeners()));
            if (!details.setByCode().isEmpty()) {
                sections.add(settings(details.setByCode()));
            }
            if (!details.rejected().isEmpty()) {
                sections.add(parts("Rejected contributions", details.rejected()));
            }
        }
        Table versions = new Table("  ");
        app.versions()
                .forEach(version ->
                        versions.row(version.label(), version.role(), time(version.installed()), version.source()));
        sections.add(section("Versions", versions));
        return head + "\n\n" + String.join("\n", sections);
    }

    static String leaks(List<Leak> leaks) {
        if (leaks.isEmpty()) {
            return "No stopped version of an app is in memory.";
        }
        Table table = new Table("").row("PATH", "VERSION", "STOPPED", "THREADS");
        for (Leak leak : leaks) {
            table.row(
                    ContextPaths.display(leak.contextPath()),
                    leak.version(),
                    time(leak.stopped()),
                    leak.threads().isEmpty() ? "-" : String.join(", ", leak.threads()));
        }
        return table.toString();
    }

    static String explanation(Explanation explanation) {
        Table table = new Table("");
        explanation.steps().forEach(step -> table.row(step.subject(), step.outcome(), step.reason()));
        return table.toString();
    }

    private static String parts(String title, List<AppPart> parts) {
        Table table = new Table("  ");
        for (AppPart part : parts) {
            table.row(
                    part.name(),
                    part.name().equals(part.className()) ? "" : part.className(),
                    String.join(", ", part.mappings()),
                    part.origin(),
                    part.state());
        }
        return section(title, table);
    }

    private static String settings(List<AppDetails.CodeSetting> settings) {
        Table table = new Table("  ");
        for (AppDetails.CodeSetting setting : settings) {
            table.row(
                    setting.key(),
                    setting.value(),
                    setting.origin(),
                    setting.overruled() ? "overruled by the app's settings file" : "");
        }
        return section("Set by code", table);
    }

    private static String section(String title, Table table) {
        String rows = table.toString();
        return title + "\n" + (rows.isEmpty() ? "  none" : rows);
    }

    private static String time(Instant instant) {
        return instant.truncatedTo(ChronoUnit.SECONDS).toString();
    }
}
