package dev.belfry.token.imports;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.belfry.contract.InvalidInput;
import dev.belfry.token.files.Cells;
import dev.belfry.token.files.Csv;
import dev.belfry.token.files.FileFormat;
import dev.belfry.token.files.Line;
import dev.belfry.token.files.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rows below a CSV header. */
final class CsvRows implements Rows {
  private static final Set<String> IDENTIFIERS = Set.of("user", "installationId", "activityId");

  /** How far a quoted cell may run, as a note in a column that is ignored does. */
  private static final int MOST_LINES = 100;

  private static final String BROKEN_VALUE =
      "has part of a quoted value that runs over several lines, or else a stray quote";

  private final Lines lines;
  private final Header header;
  private final List<Optional<Columns.Source>> sources;
  private List<String> cells = List.of();
  private int line;
  private @Nullable String fault;

  CsvRows(Lines lines, Header header, Columns columns) {
    this.lines = lines;
    this.header = header;
    this.sources = header.names().stream().map(columns::source).toList();
    columns.requireMapped(header.names());
    Map<String, Columns.Source> byField = new HashMap<>();
    for (Columns.Source source : sources.stream().flatMap(Optional::stream).toList()) {
      Columns.Source earlier = byField.put(source.field(), source);
      if (earlier != null) {
        throw Columns.ambiguous(earlier, source);
      }
    }
  }

  @Override
  public boolean next() throws IOException {
    for (Line first = lines.nextFilled(); first != null; first = lines.nextFilled()) {
      line = first.number();
      fault = first.fault();
      Optional<List<String>> split = Csv.split(first.text(), header.delimiter());
      if (split.isEmpty()) {
        split = splitOverLines(first);
      }
      if (split.isEmpty() && fault == null) {
        fault = "has a quote that is not closed at the end of its cell";
      }
      cells = split.orElse(List.of());
      // Files that were joined repeat their header.
      if (fault != null || !(emptyFrom(0) || cells.equals(header.names()))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public int line() {
    return line;
  }

  @Override
  public Row row() {
    if (fault != null) {
      throw new InvalidInput("", fault);
    }
    if (!emptyFrom(sources.size())) {
      throw new InvalidInput(
          "", "has more cells than the header; quote a value that holds the delimiter");
    }
    Row row = new Row();
    for (int at = 0; at < Math.min(cells.size(), sources.size()); at++) {
      Columns.Source source = sources.get(at).orElse(null);
      if (source != null) {
        String field = source.field();
        String value = Cells.read(field, cells.get(at), IDENTIFIERS.contains(field));
        if (value != null) {
          row.put(source, node(field, value));
        }
      }
    }
    return row;
  }

  @Override
  public FileFormat format() {
    return FileFormat.CSV;
  }

  /** Takes further lines into an open quote, and gives them back unless that makes a sound row. */
  private Optional<List<String>> splitOverLines(Line first) throws IOException {
    List<Line> taken = new ArrayList<>();
    StringBuilder text = new StringBuilder(first.text());
    Optional<List<String>> split = Optional.empty();
    while (split.isEmpty() && taken.size() < MOST_LINES && text.length() < Lines.LONGEST) {
      Line more = lines.next();
      if (more == null) {
        break;
      }
      taken.add(more);
      text.append('\n').append(more.text());
      // Only a line that ends the open cell and its row is worth splitting the whole for.
      if (more.text().indexOf('"') >= 0
          && Csv.split('"' + more.text(), header.delimiter()).isPresent()) {
        split = Csv.split(text.toString(), header.delimiter());
        break;
      }
    }
    if (split.isPresent() && !breaksOnlyFreeText(split.get())) {
      // Whether a value was broken or two stray quotes have met, the last line is as doubtful.
      Line last = taken.get(taken.size() - 1);
      taken.set(taken.size() - 1, new Line(last.number(), last.text(), BROKEN_VALUE));
      fault = BROKEN_VALUE;
      split = Optional.empty();
    }
    if (split.isEmpty()) {
      lines.unread(taken);
      return split;
    }
    taken.forEach(more -> fault = fault != null ? fault : more.fault());
    return split;
  }

  /** Only a JSON object or a column that is ignored may hold a line break. */
  private boolean breaksOnlyFreeText(List<String> split) {
    for (int at = 0; at < Math.min(split.size(), sources.size()); at++) {
      String cell = Cells.trim(split.get(at));
      if (sources.get(at).isPresent() && cell.contains("\n") && !cell.startsWith("{")) {
        return false;
      }
    }
    return true;
  }

  private boolean emptyFrom(int first) {
    for (int at = first; at < cells.size(); at++) {
      if (!Cells.trim(cells.get(at)).isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** A spreadsheet writes TRUE where a segment asks for true. */
  private static JsonNode node(String field, String value) {
    boolean flag =
        field.startsWith(ColumnNames.ATTRIBUTE)
            && (value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false"));
    return flag ? BooleanNode.valueOf(Boolean.parseBoolean(value)) : TextNode.valueOf(value);
  }
}
