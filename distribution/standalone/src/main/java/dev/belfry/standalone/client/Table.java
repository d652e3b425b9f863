package dev.belfry.standalone.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** Lists in columns. Users' text loses its control characters, which a terminal would obey. */
public final class Table {
  private static final int LONGEST_CELL = 1000;

  private Table() {}

  public static String text(JsonNode value) {
    return Texts.printable(value.asText(""), LONGEST_CELL);
  }

  /** Such as {@code 2 accepted, 1 failed}. */
  public static String counts(JsonNode counts) {
    StringJoiner line = new StringJoiner(", ").setEmptyValue("no outcomes");
    counts.forEachEntry(
        (status, count) -> {
          if (count.asLong() > 0) {
            line.add(count.asLong() + " " + status);
          }
        });
    return line.toString();
  }

  /** Prints a row for each item, and a column for each of the fields that any item has. */
  public static void print(JsonNode items, String... fields) {
    List<StringBuilder> lines =
        Stream.generate(() -> new StringBuilder("  ")).limit(items.size() + 1L).toList();
    for (String field : fields) {
      List<String> cells = new ArrayList<>();
      items.forEach(item -> cells.add(text(item.path(field))));
      if (cells.stream().anyMatch(cell -> !cell.isEmpty())) {
        cells.add(0, field.replaceAll("([A-Z])", " $1").toUpperCase(Locale.ROOT));
        int width = cells.stream().mapToInt(String::length).max().orElseThrow() + 2;
        for (int row = 0; row < cells.size(); row++) {
          lines.get(row).append(cells.get(row)).append(" ".repeat(width - cells.get(row).length()));
        }
      }
    }
    if (!items.isEmpty()) {
      lines.forEach(line -> System.out.println(line.toString().stripTrailing()));
    }
  }
}
