package dev.belfry.gateway.withdrawal;

import dev.belfry.contract.Subject;
import dev.belfry.kit.Service;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import java.util.Collection;

/**
 * Keeps an erasure from slipping between a stage's check and its write, which would leave a row of
 * the erased user behind. Both calls hold until their transaction ends.
 */
public final class ErasureFence {
  private static final String LOCK = "hashtext('belfry.gateway.erasure')";

  private ErasureFence() {}

  /** For a transaction that is about to store users' data: what of it has been withdrawn. */
  public static Withdrawn enter(Sql sql, Collection<? extends Subject> subjects) {
    sql.query("SELECT pg_advisory_xact_lock_shared(" + LOCK + ")", row -> true);
    return new Withdrawals(Service.GATEWAY).among(sql, subjects);
  }

  /** For an eraser, before it deletes: waits for the writes that began before the erasure. */
  public static void close(Sql sql) {
    sql.query("SELECT pg_advisory_xact_lock(" + LOCK + ")", row -> true);
  }
}
