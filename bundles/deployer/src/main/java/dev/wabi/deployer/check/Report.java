package dev.wabi.deployer.check;

import dev.wabi.deployer.descriptor.Finding;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** What a check found: first in web.xml, by line, then in the classes. */
final class Report {
    private final String file;
    private final List<Finding> inDescriptor = new ArrayList<>();
    private final List<Finding> inClasses = new ArrayList<>();

    Report(String file) {
        this.file = file;
    }

    void add(Finding finding) {
        inDescriptor.add(finding);
    }

    void addForClass(boolean isError, String text) {
        inClasses.add(new Finding(isError, 0, text));
    }

    boolean passed() {
        return count(true) == 0;
    }

    List<String> lines() {
        return Stream.concat(
                        inDescriptor.stream()
                                .sorted(Comparator.comparingInt(Finding::line))
                                .map(finding -> severity(finding) + finding),
                        inClasses.stream().map(finding -> severity(finding) + finding.text()))
                .map(line -> line.replaceAll("\\p{Cntrl}+", " "))
                .toList();
    }

    String summary() {
        return "%s: %s, %s".formatted(file, counted(count(true), "error"), counted(count(false), "warning"));
    }

    private long count(boolean errors) {
        return Stream.concat(inDescriptor.stream(), inClasses.stream())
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
