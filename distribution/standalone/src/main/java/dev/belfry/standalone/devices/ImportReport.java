package dev.belfry.standalone.devices;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.Json;
import dev.belfry.standalone.client.Table;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.apache.commons.io.input.TeeInputStream;

/** Reads the import's report as it arrives, since it may list a million rows. */
final class ImportReport {
  private ImportReport() {}

  /** Prints it in words, and returns how many rows were refused. */
  static long print(InputStream report, PrintStream out) throws IOException {
    JsonNode totals =
        read(
            report,
            (list, row) ->
                out.printf(
                    "Line %s%s: %s%n",
                    Table.text(row.path("line")),
                    list.equals("refusals") ? " is refused" : "",
                    Table.text(row.path("detail"))));
    StringJoiner columns = new StringJoiner(", ", "Columns: ", "\n").setEmptyValue("");
    totals
        .path("columns")
        .forEachEntry((field, header) -> columns.add(field + " from " + Table.text(header)));
    StringJoiner ignored = new StringJoiner(", ", "Ignored: ", "\n").setEmptyValue("");
    totals.path("ignoredColumns").forEach(header -> ignored.add(Table.text(header)));
    out.printf(
        Locale.ROOT,
        "%s%s%,d rows (%s, %s): %,d created, %,d updated, %,d skipped, %,d refused.%n",
        columns,
        ignored,
        totals.path("rows").asLong(),
        Table.text(totals.path("format")),
        Table.text(totals.path("encoding")),
        totals.path("created").asLong(),
        totals.path("updated").asLong(),
        totals.path("skipped").asLong(),
        totals.path("refused").asLong());
    if (totals.path("dryRun").asBoolean()) {
      out.println("This was a dry run: nothing has changed.");
    }
    return totals.path("refused").asLong();
  }

  /** Passes it on unchanged, and returns how many rows were refused. */
  static long copy(InputStream report, PrintStream out) throws IOException {
    JsonNode totals = read(new TeeInputStream(report, out), (list, row) -> {});
    out.println();
    return totals.path("refused").asLong();
  }

  private static JsonNode read(InputStream report, BiConsumer<String, JsonNode> rows)
      throws IOException {
    ObjectNode totals = Json.object();
    try (JsonParser parser = Json.mapper().createParser(report)) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String name = parser.currentName();
        parser.nextToken();
        if (name.equals("refusals") || name.equals("warnings")) {
          while (parser.nextToken() == JsonToken.START_OBJECT) {
            rows.accept(name, parser.readValueAsTree());
          }
        } else {
          totals.set(name, parser.readValueAsTree());
        }
      }
    }
    return totals;
  }
}
