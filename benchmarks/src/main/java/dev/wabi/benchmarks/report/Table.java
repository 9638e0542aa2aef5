package dev.wabi.benchmarks.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Rows with the same columns, of which one is the subject that the ratios speak of. */
public final class Table {
    final String title;
    final Map<String, Row> rows = new LinkedHashMap<>();
    private final String subject;
    private final boolean moreIsBetter;

    public Table(String title, String subject, boolean moreIsBetter) {
        this.title = title;
        this.subject = subject;
        this.moreIsBetter = moreIsBetter;
    }

    /** A row whose subject is compared with the best of the other columns. */
    public Row row(String name, double target) {
        return rows.computeIfAbsent(name, absent -> new Row(name, target, column -> true));
    }

    /** A row whose subject is compared with one column. */
    public Row row(String name, double target, String rival) {
        return rows.computeIfAbsent(name, absent -> new Row(name, target, rival::equals));
    }

    List<String> columns() {
        return rows.values().stream()
                .flatMap(row -> row.samples.keySet().stream())
                .distinct()
                .toList();
    }

    public String markdown() {
        if (rows.isEmpty()) {
            return "";
        }
        StringBuilder text = new StringBuilder(
                "\n### " + title + "\n| | " + String.join(" | ", columns()) + " | Ratio | Target |\n");
        text.append("|---|").append("--:|".repeat(columns().size() + 1)).append("---|\n");
        for (Row row : rows.values()) {
            text.append("| ").append(row.title);
            columns().forEach(column -> text.append(" | ").append(row.cell(column)));
            double ratio = row.ratio(subject, moreIsBetter);
            text.append(" | ")
                    .append(Double.isNaN(ratio) ? "" : Row.number(ratio))
                    .append(" | ")
                    .append(verdict(ratio, row.target))
                    .append(" |\n");
        }
        return text.toString();
    }

    private String verdict(double ratio, double target) {
        if (Double.isNaN(ratio) || Double.isNaN(target)) {
            return "";
        }
        boolean met = moreIsBetter ? ratio >= target : ratio <= target;
        return (moreIsBetter ? "≥ " : "≤ ") + target + (met ? ", met" : ", missed");
    }
}
