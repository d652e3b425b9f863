package dev.belfry.dispatch.deadletters;

import dev.belfry.kit.sql.Column;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/** A stored letter's place and what it weighs, by which work is bounded before any is read. */
record Sized(long position, long bytes) {
  private static final int MOST_PER_PART = 1000;

  /** What {@link #read} needs of a whole letter. */
  static final String COLUMNS = "position, size + coalesce(octet_length(key), 0)";

  static Sized read(ResultSet row) throws SQLException {
    return new Sized(row.getLong(1), row.getLong(2));
  }

  /** Runs of items that each end once they have reached {@code mostBytes}. */
  static <T> List<List<T>> parts(List<T> items, ToLongFunction<T> size, int mostBytes) {
    List<List<T>> parts = new ArrayList<>();
    int start = 0;
    long bytes = 0;
    for (int end = 1; end <= items.size(); end++) {
      bytes += size.applyAsLong(items.get(end - 1));
      if (bytes >= mostBytes || end - start == MOST_PER_PART || end == items.size()) {
        parts.add(items.subList(start, end));
        start = end;
        bytes = 0;
      }
    }
    return parts;
  }

  static List<Sized> firstPart(List<Sized> letters, int mostBytes) {
    return letters.isEmpty() ? letters : parts(letters, Sized::bytes, mostBytes).get(0);
  }

  static Column positions(List<Sized> letters) {
    return Column.longs(letters, Sized::position);
  }
}
