package dev.belfry.kit.timers;

import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.sql.Sql;
import java.util.List;

/**
 * Acts on timers that have fallen due, inside the transaction that deletes them. That commits only
 * once the outbox is done, so after a crash the same timers come again. A handler may set a timer
 * again under the same id. Timers that were cancelled or erased never reach it.
 */
public interface TimerHandler {
  void handle(Sql sql, List<Timer> due, Outbox outbox);

  /** The most timers that one call is given. */
  default int mostAtOnce() {
    return 1000;
  }
}
