package dev.belfry.token.files;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Splits and joins RFC 4180 rows. A general parser takes the rest of a file for one cell after a
 * stray quote; splitting text that the caller has bounded lets it refuse one line and go on.
 */
public final class Csv {
  private Csv() {}

  /** The cells without their quotes; empty if a quoted cell is not closed at a cell's end. */
  public static Optional<List<String>> split(String row, char delimiter) {
    List<String> cells = new ArrayList<>();
    for (int at = 0; at <= row.length(); ) {
      int first = pastSpaces(row, at);
      int end;
      if (first < row.length() && row.charAt(first) == '"') {
        int closing = closingQuote(row, first + 1);
        if (closing < 0) {
          return Optional.empty();
        }
        end = pastSpaces(row, closing + 1);
        if (end < row.length() && row.charAt(end) != delimiter) {
          return Optional.empty();
        }
        cells.add(row.substring(first + 1, closing).replace("\"\"", "\""));
      } else {
        end = row.indexOf(delimiter, at);
        end = end < 0 ? row.length() : end;
        cells.add(row.substring(at, end));
      }
      at = end + 1;
    }
    return Optional.of(cells);
  }

  /** A cell as it stands between commas. */
  public static String quote(String cell) {
    for (int at = 0; at < cell.length(); at++) {
      char each = cell.charAt(at);
      if (each == ',' || each == '"' || each == ';' || each <= ' ') {
        return '"' + cell.replace("\"", "\"\"") + '"';
      }
    }
    return cell;
  }

  private static int closingQuote(String row, int from) {
    int at = row.indexOf('"', from);
    while (at >= 0 && row.startsWith("\"\"", at)) {
      at = row.indexOf('"', at + 2);
    }
    return at;
  }

  private static int pastSpaces(String row, int from) {
    int at = from;
    while (at < row.length() && row.charAt(at) == ' ') {
      at++;
    }
    return at;
  }
}
