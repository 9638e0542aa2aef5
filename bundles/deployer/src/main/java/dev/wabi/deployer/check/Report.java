package dev.wabi.deployer.check;

import dev.wabi.api.app.ApiLevel;
import dev.wabi.deployer.descriptor.Finding;
import dev.wabi.deployer.descriptor.Location;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a check found: first in web.xml, by line, then in the rest of the app. */
final class Report {
    private final String file;
    private final List<Finding> inDescriptor = new ArrayList<>();
    private final List<Finding> inApp = new ArrayList<>();
    private @Nullable ApiLevel needed;

    Report(String file) {
        this.file = file;
    }

    void add(Finding finding) {
        if (finding.location().file().equals(Location.WEB_XML)) {
            inDescriptor.add(finding);
        } else {
            addForApp(finding.isError(), finding.toString());
        }
    }

    /** @param line of web.xml, or 0 for what has another origin */
    void add(boolean isError, int line, String origin, String text) {
        add(new Finding(isError, new Location(line > 0 ? Location.WEB_XML : origin, line), text));
    }

    void addForApp(boolean isError, String text) {
        inApp.add(new Finding(isError, new Location(file, 0), text));
    }

    void needs(ApiLevel level) {
        needed = level;
    }

    boolean passed() {
        return count(true) == 0;
    }

    List<String> lines() {
        return Stream.concat(
                        inDescriptor.stream()
                                .sorted(Comparator.comparingInt(Finding::line))
                                .map(finding -> severity(finding) + finding),
                        inApp.stream().map(finding -> severity(finding) + finding.text()))
                .map(line -> line.replaceAll("\\p{Cntrl}+", " "))
                .toList();
    }

    String summary() {
        return "%s: %s, %s".formatted(file, counted(count(true), "error"), counted(count(false), "warning"))
                + (needed == null ? "" : ". " + needed.advice());
    }

    private long count(boolean errors) {
        return Stream.concat(inDescriptor.stream(), inApp.stream())
                .filter(finding -> finding.isError() == errors)
                .count();
    }

    private static String severity(Finding finding) {
        return finding.isError() ? "error: " : "warning: ";
    }

    private static String counted(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
