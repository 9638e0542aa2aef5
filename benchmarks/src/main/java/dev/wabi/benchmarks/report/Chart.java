package dev.wabi.benchmarks.report;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws a table as groups of bars, each group to its own scale, with the spread as a line on each bar. */
public final class Chart {
    private static final int LEFT = 300;
    private static final int WIDTH = 420;
    private static final int BAR = 18;

    private Chart() {}

    public static String svg(Table table) {
        StringBuilder body = new StringBuilder();
        int y = 52;
        for (Row row : table.rows.values()) {
            double scale = WIDTH
                    / row.samples.values().stream()
                            .mapToDouble(Collections::max)
                            .max()
                            .orElseThrow();
            body.append(text(16, y + 13, "font-weight='600'", row.title));
            for (Map.Entry<String, List<Double>> column : row.samples.entrySet()) {
                String name = column.getKey();
                double end = LEFT + Collections.max(column.getValue()) * scale;
                body.append(text(LEFT - 8, y + 13, "text-anchor='end'", name))
                        .append(String.format(
                                Locale.ROOT,
                                "<rect x='%d' y='%d' width='%.1f' height='%d' rx='2' fill='%s'/>%n",
                                LEFT,
                                y + 2,
                                row.median(name) * scale,
                                BAR - 4,
                                name.equals("Wabi") ? "#5d8a4e" : "#c9c4b8"))
                        .append(String.format(
                                Locale.ROOT,
                                "<path d='M%.1f %d H%.1f' stroke='#2b2925'/>%n",
                                LEFT + Collections.min(column.getValue()) * scale,
                                y + BAR / 2,
                                end))
                        .append(text((int) end + 6, y + 13, "", Row.number(row.median(name))));
                y += BAR;
            }
            y += 14;
        }
        return "<svg xmlns='http://www.w3.org/2000/svg' width='800' height='" + y
                + "' font-family='sans-serif' font-size='12' fill='#2b2925'>\n"
                + "<rect width='100%' height='100%' fill='#fff'/>\n"
                + text(
                        16,
                        28,
                        "font-size='15'",
                        table.title + ": medians, with a line from the slowest round to the fastest")
                + body + "</svg>\n";
    }

    private static String text(int x, int y, String attributes, String content) {
        return "<text x='" + x + "' y='" + y + "' " + attributes + ">" + content + "</text>\n";
    }
}
