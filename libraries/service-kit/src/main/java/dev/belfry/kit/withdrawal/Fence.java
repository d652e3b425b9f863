package dev.belfry.kit.withdrawal;

import dev.belfry.kit.failures.Outage;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Sql;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * Keeps a withdrawal from slipping between a transaction's check and its write, which would leave a
 * row behind. A writer enters and then checks. A withdrawal is recorded, closes the fence, and only
 * then deletes: a writer has either seen it, or has ended by then.
 */
public record Fence(Service service) {
  private static final long LOOK_EVERY_NANOS = Duration.ofMillis(5).toNanos();
  private static final Duration PATIENCE = Duration.ofSeconds(100);

  /** Holds until the transaction ends, and never waits. */
  public void enter(Sql sql) {
    sql.query("SELECT pg_advisory_xact_lock_shared(" + key() + ")", row -> true);
  }

  /**
   * Returns when all who are inside now have left. It watches their locks and takes none: asking
   * for one would make every later writer, of any app, queue behind the slowest.
   */
  void close(Sql sql) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    Set<String> inside = inside(sql);
    while (!inside.isEmpty()) {
      if (System.nanoTime() - deadline > 0) {
        throw new Outage("A transaction that stores users' data does not end", null);
      }
      LockSupport.parkNanos(LOOK_EVERY_NANOS);
      inside.retainAll(inside(sql));
    }
  }

  private Set<String> inside(Sql sql) {
    return new HashSet<>(
        sql.query(
            """
            SELECT virtualtransaction FROM pg_locks
            WHERE locktype = 'advisory' AND objsubid = 1 AND objid::bigint = %s::bigint & 4294967295
              AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
            """
                .formatted(key()),
            row -> row.getString(1)));
  }

  private String key() {
    return "hashtext('belfry." + service.schema() + ".erasure')";
  }
}
