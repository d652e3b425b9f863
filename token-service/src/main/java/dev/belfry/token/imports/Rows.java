package dev.belfry.token.imports;

import dev.belfry.contract.InvalidInput;
import dev.belfry.token.files.Cells;
import dev.belfry.token.files.FileFormat;
import dev.belfry.token.files.Line;
import dev.belfry.token.files.Lines;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** A file's rows, one at a time. */
interface Rows {
  /** How many lines of title may stand above the first row. */
  int MOST_TITLE_LINES = 50;

  Pattern JSON_ARRAY = Pattern.compile("\\[\\s*(\\{.*|]?)");

  /** Moves to the next row that is not empty; false at the end of the file. */
  boolean next() throws IOException;

  /** The line on which the current row begins. */
  int line();

  /** The current row. Throws {@link InvalidInput} if it cannot be read. */
  Row row();

  FileFormat format();

  /** Finds the format by what comes first: a CSV header or a JSON object. */
  static Rows open(Lines lines, Columns columns, String delimiters) throws IOException {
    List<Line> above = new ArrayList<>();
    while (above.size() <= MOST_TITLE_LINES) {
      Line line = lines.nextFilled();
      if (line == null) {
        break;
      }
      String text = Cells.trim(line.text());
      if (above.isEmpty() && JSON_ARRAY.matcher(text).matches()) {
        throw new InvalidInput(
            "", "holds a JSON array; write one object on each line, as jq -c '.[]' does");
      }
      above.add(line);
      if (text.equals("{")) {
        throw new InvalidInput(
            "", "holds indented JSON; write one object on each line, as jq -c does");
      }
      if (text.startsWith("{")) {
        lines.unread(above);
        return new JsonRows(lines, columns);
      }
      Optional<Header> header = Header.find(line, columns, delimiters);
      if (header.isPresent()) {
        return new CsvRows(lines, header.get(), columns);
      }
    }
    throw Header.missing(above, columns, delimiters);
  }
}
