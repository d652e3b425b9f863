package dev.belfry.token.imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import dev.belfry.contract.Values;
import dev.belfry.token.files.Cells;
import dev.belfry.token.files.FileFormat;
import dev.belfry.token.files.Line;
import dev.belfry.token.files.Lines;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The objects of a JSON Lines file, whose keys are read as a CSV file's headers are. */
final class JsonRows implements Rows {
  private final Lines lines;
  private final Columns columns;
  private @Nullable Line current;

  JsonRows(Lines lines, Columns columns) {
    this.lines = lines;
    this.columns = columns;
  }

  @Override
  public boolean next() throws IOException {
    current = lines.nextFilled();
    return current != null;
  }

  @Override
  public int line() {
    return requireNonNull(current).number();
  }

  @Override
  public Row row() {
    Row row = new Row();
    Map<String, Columns.Source> byField = new HashMap<>();
    for (Map.Entry<String, JsonNode> property : object(requireNonNull(current)).properties()) {
      Columns.Source source = columns.source(property.getKey()).orElse(null);
      JsonNode value = property.getValue();
      if (source == null || value.isNull() || "".equals(value.textValue())) {
        continue;
      }
      Columns.Source earlier = byField.put(source.field(), source);
      if (earlier != null) {
        throw Columns.ambiguous(earlier, source);
      }
      if (source.field().equals("token") && Cells.damaged(value.asText())) {
        throw Cells.damage("token");
      }
      row.put(source, value);
    }
    return row;
  }

  @Override
  public FileFormat format() {
    return FileFormat.JSONL;
  }

  private static ObjectNode object(Line line) {
    if (line.fault() != null) {
      throw new InvalidInput("", line.fault());
    }
    try {
      return Values.object("", Json.parse(Cells.trim(line.text()).getBytes(UTF_8)));
    } catch (InvalidInput notAnObject) {
      // The parser's own words would quote the row, and count its lines from one.
      throw new InvalidInput("", "is not one whole JSON object with distinct keys");
    }
  }
}
