package dev.belfry.kit.withdrawal;

import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Sql;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * A bit for every withdrawal that a service has recorded, so that a batch need look up only the few
 * records that may be concerned. The fuller it gets, the more look-ups it lets through.
 */
final class WithdrawalFilter {
  private static final int BITS = 1 << 23;
  private static final int ROWS_PER_QUERY = 20_000;

  /** A process has one database, and so one of these for each service. */
  private static final Map<Service, WithdrawalFilter> OF_SERVICE = new ConcurrentHashMap<>();

  private final AtomicLongArray bits = new AtomicLongArray(BITS / Long.SIZE);
  private final AtomicLong lastTurn = new AtomicLong();
  private final String news;
  private volatile boolean any;
  private volatile @Nullable Long caughtUpAt;

  private record Row(int hint, long turn) {}

  private WithdrawalFilter(Service service) {
    this.news =
        "SELECT hint, turn FROM %s.withdrawals WHERE turn > ? ORDER BY turn LIMIT %d"
            .formatted(service.schema(), ROWS_PER_QUERY);
  }

  static WithdrawalFilter of(Service service) {
    return OF_SERVICE.computeIfAbsent(service, WithdrawalFilter::new);
  }

  /** Reads the withdrawals that are new, unless it began to do so less than {@code lag} ago. */
  void catchUp(Sql sql, Duration lag) {
    long now = System.nanoTime();
    Long last = caughtUpAt;
    if (last != null && now - last < lag.toNanos()) {
      return;
    }
    List<Row> rows;
    do {
      rows = sql.query(news, row -> new Row(row.getInt(1), row.getLong(2)), lastTurn.get());
      rows.forEach(this::add);
    } while (rows.size() == ROWS_PER_QUERY);
    caughtUpAt = now;
  }

  /** Hints are stored, so this must never change. Java specifies a string's hash code. */
  static int hint(String app, String name) {
    return ((31 * app.hashCode() + name.hashCode()) * 0x9E3779B9) >>> 9;
  }

  boolean mayCover(String app, String name) {
    if (!any) {
      return false;
    }
    int hint = hint(app, name);
    return (bits.get(hint / Long.SIZE) & (1L << hint)) != 0;
  }

  void set(int hint) {
    any = true;
    bits.accumulateAndGet(hint / Long.SIZE, 1L << hint, (word, bit) -> word | bit);
  }

  private void add(Row row) {
    set(row.hint);
    lastTurn.accumulateAndGet(row.turn, Math::max);
  }
}
