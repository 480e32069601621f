package org.adderc.tests.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedSet;

/** A Markdown table of figures. It has the rows and columns that hold any, as they first came. */
final class Table {
  private final String caption;
  private final SequencedSet<String> columns = new LinkedHashSet<>();
  private final Map<Row, Map<String, String>> rows = new LinkedHashMap<>();

  Table(String caption) {
    this.caption = caption;
  }

  void put(Row row, String column, String figure) {
    columns.add(column);
    rows.computeIfAbsent(row, _ -> new LinkedHashMap<>()).put(column, figure);
  }

  /** Nothing, if it has no figure. */
  String toMarkdown() {
    if (rows.isEmpty()) {
      return "";
    }
    StringBuilder text = new StringBuilder("\n" + caption + "\n\n");
    text.append(line(List.of("Model", "Batch", "Threads"), List.copyOf(columns)));
    text.append(line(List.of("---", "--:", "--:"), Collections.nCopies(columns.size(), "--:")));
    rows.forEach(
        (row, figures) ->
            text.append(
                line(
                    List.of(row.model(), row.batch() + "", row.threads() + ""),
                    columns.stream().map(column -> figures.getOrDefault(column, "")).toList())));
    return text.toString();
  }

  private static String line(List<String> labels, List<String> figures) {
    List<String> cells = new ArrayList<>(labels);
    cells.addAll(figures);
    cells.replaceAll(cell -> cell.replace("|", "\\|"));
    return "| " + String.join(" | ", cells) + " |\n";
  }
}
