package dev.belfry.token.imports;

import dev.belfry.contract.InvalidInput;
import dev.belfry.token.files.Csv;
import dev.belfry.token.files.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The line of a CSV file that names its columns: the first with one for users and one for tokens.
 */
record Header(List<String> names, char delimiter) {
  private static final List<String> REQUIRED = List.of("user", "token");

  static Optional<Header> find(Line line, Columns columns, String delimiters) {
    return readings(line, delimiters).stream()
        .filter(header -> header.lacking(columns).isEmpty())
        .findFirst();
  }

  /** Says what is wrong with lines of which none is a header. It quotes none: they may be rows. */
  static InvalidInput missing(List<Line> lines, Columns columns, String delimiters) {
    if (lines.isEmpty()) {
      return new InvalidInput("", "is empty; its body must be a CSV or JSON Lines file");
    }
    for (Line line : lines) {
      for (Header header : readings(line, delimiters)) {
        List<String> lacking = header.lacking(columns);
        if (lacking.size() == 1 && header.names.size() > 1) {
          columns.requireMapped(header.names);
          return new InvalidInput(
              lacking.get(0),
              "has no column in the header on line %d; name it with column=%s:HEADER"
                  .formatted(line.number(), lacking.get(0)));
        }
      }
    }
    return new InvalidInput(
        "",
        "holds no header with columns for user and token; add a line such as user,provider,token,"
            + " or name them with column=user:HEADER and column=token:HEADER");
  }

  private static List<Header> readings(Line line, String delimiters) {
    List<Header> readings = new ArrayList<>();
    for (int at = 0; at < delimiters.length(); at++) {
      char delimiter = delimiters.charAt(at);
      Csv.split(line.text(), delimiter)
          .ifPresent(names -> readings.add(new Header(names, delimiter)));
    }
    return readings;
  }

  private List<String> lacking(Columns columns) {
    List<String> lacking = new ArrayList<>(REQUIRED);
    names.forEach(name -> lacking.remove(columns.field(name)));
    return lacking;
  }
}
