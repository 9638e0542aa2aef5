package dev.wabi.benchmarks.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/** The samples of one measure, by column. */
public final class Row {
    final String title;
    final double target;
    private final Predicate<String> rival;
    final Map<String, List<Double>> samples = new LinkedHashMap<>();

    /**
     * @param target the ratio wanted, or NaN for none
     * @param rival the columns whose best the subject is compared with
     */
    Row(String title, double target, Predicate<String> rival) {
        this.title = title;
        this.target = target;
        this.rival = rival;
    }

    public void add(String column, double value) {
        if (value == 0 || !Double.isFinite(value)) {
            throw new IllegalStateException(title + ": " + column + " gave no result");
        }
        samples.computeIfAbsent(column, absent -> new ArrayList<>()).add(value);
        System.out.printf(Locale.ROOT, "%-34s %-16s %12s%n", title, column, number(value));
    }

    public double median(String column) {
        List<Double> sorted =
                requireNonNull(samples.get(column)).stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    /** The median, with the least and the greatest sample. */
    String cell(String column) {
        List<Double> values = samples.get(column);
        if (values == null) {
            return "";
        }
        return number(median(column))
                + (values.size() == 1
                        ? ""
                        : " (" + number(Collections.min(values)) + "–" + number(Collections.max(values)) + ")");
    }

    /** The column's median over the best rival's, or NaN without the one or the other. */
    double ratio(String column, boolean moreIsBetter) {
        DoubleStream rivals = samples.keySet().stream()
                .filter(other -> !other.equals(column))
                .filter(rival)
                .mapToDouble(this::median);
        return samples.containsKey(column)
                ? median(column) / (moreIsBetter ? rivals.max() : rivals.min()).orElse(Double.NaN)
                : Double.NaN;
    }

    static String number(double value) {
        return String.format(Locale.ROOT, value >= 100 ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value);
    }
}
