package dev.belfry.kit.withdrawal;

import dev.belfry.kit.Service;
import dev.belfry.kit.sql.Sql;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A bit for every withdrawal that a service has recorded, so that a batch need look up only the few
 * records that may be concerned. It is brought up to date for each batch, and so never misses one;
 * the fuller it gets, the more look-ups it lets through.
 */
final class Hints {
  private static final int BITS = 1 << 23;
  private static final int ROWS_PER_QUERY = 20_000;

  /** A process has one database, and so one of these for each service. */
  private static final Map<Service, Hints> OF_SERVICE = new ConcurrentHashMap<>();

  private final AtomicLongArray bits = new AtomicLongArray(BITS / Long.SIZE);
  private final AtomicLong lastTurn = new AtomicLong();
  private final String news;

  private record Row(int hint, long turn) {}

  private Hints(Service service) {
    this.news =
        "SELECT hint, turn FROM %s.withdrawals WHERE turn > ? ORDER BY turn LIMIT %d"
            .formatted(service.schema(), ROWS_PER_QUERY);
  }

  static Hints upToDate(Service service, Sql sql) {
    Hints hints = OF_SERVICE.computeIfAbsent(service, Hints::new);
    List<Row> rows;
    do {
      rows =
          sql.query(
              hints.news, row -> new Row(row.getInt(1), row.getLong(2)), hints.lastTurn.get());
      rows.forEach(hints::add);
    } while (rows.size() == ROWS_PER_QUERY);
    return hints;
  }

  /** Hints are stored, so this must never change. Java specifies a string's hash code. */
  static int of(String app, String name) {
    return ((31 * app.hashCode() + name.hashCode()) * 0x9E3779B9) >>> 9;
  }

  boolean mayCover(String app, String name) {
    int hint = of(app, name);
    return (bits.get(hint / Long.SIZE) & (1L << hint)) != 0;
  }

  private void add(Row row) {
    bits.accumulateAndGet(row.hint / Long.SIZE, 1L << row.hint, (word, bit) -> word | bit);
    lastTurn.accumulateAndGet(row.turn, Math::max);
  }
}
