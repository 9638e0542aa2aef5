package dev.wabi.console.commands;

import dev.wabi.api.log.PrintableText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Rows in aligned columns. Apps supply much of the text, so its control characters are shown rather than sent. */
final class Table {
    private final String indent;
    private final List<List<String>> rows = new ArrayList<>();

    Table(String indent) {
        this.indent = indent;
    }

    Table row(String... cells) {
        rows.add(Stream.of(cells).map(PrintableText::of).toList());
        return this;
    }

    @Override
    public String toString() {
        Map<Integer, Integer> widths = new HashMap<>();
        for (List<String> row : rows) {
            for (int column = 0; column < row.size(); column++) {
                widths.merge(column, row.get(column).length(), Math::max);
            }
        }
        StringJoiner lines = new StringJoiner("\n");
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder(indent);
            for (int column = 0; column < row.size(); column++) {
                line.append(row.get(column))
                        .append(" "
                                .repeat(widths.getOrDefault(column, 0)
                                        - row.get(column).length()
                                        + 2));
            }
            lines.add(line.toString().stripTrailing());
        }
        return lines.toString();
    }
}
