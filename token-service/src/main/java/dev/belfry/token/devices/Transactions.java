package dev.belfry.token.devices;

import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Ids;
import jakarta.inject.Singleton;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * This service's transactions, each planned {@link Sql#BY_INDEX}.
 *
 * <p>Those that change several devices take advisory locks first, so that each sees the last one's
 * result and none deadlock. One user's change shares its app's lock; a batch has it alone.
 */
@Singleton
public class Transactions {
  private final Database database;

  Transactions(Database database) {
    this.database = database;
  }

  /** For a transaction that somebody else has begun. */
  public static void planByIndex(Sql sql) {
    run(sql, Sql.BY_INDEX);
  }

  /** Waits for whoever else is changing this user's things. */
  public static void lockUser(Sql sql, String app, String user) {
    run(
        sql,
        Sql.BY_INDEX + ", pg_advisory_xact_lock_shared(?), pg_advisory_xact_lock(?)",
        appKey(app),
        userKey(app, user));
  }

  /** The same, and for whoever is changing the token that {@code device} stands for. */
  static void lockDevice(Sql sql, String app, String user, UUID device) {
    run(
        sql,
        Sql.BY_INDEX
            + ", pg_advisory_xact_lock_shared(?), pg_advisory_xact_lock(?),"
            + " pg_advisory_xact_lock(?)",
        appKey(app),
        userKey(app, user),
        device.getMostSignificantBits());
  }

  public <T> T unlocked(Function<Sql, T> work) {
    return after(Transactions::planByIndex, work);
  }

  /** Excludes all other changes in the app, so the work must be brief. */
  public <T> T forApp(String app, Function<Sql, T> work) {
    return after(sql -> run(sql, Sql.BY_INDEX + ", pg_advisory_xact_lock(?)", appKey(app)), work);
  }

  private <T> T after(Consumer<Sql> opening, Function<Sql, T> work) {
    return database.callInTransaction(
        sql -> {
          opening.accept(sql);
          return work.apply(sql);
        });
  }

  private static void run(Sql sql, String statement, Object... arguments) {
    sql.query(statement, row -> true, arguments);
  }

  private static long appKey(String app) {
    return Ids.of("devices", app).getMostSignificantBits();
  }

  private static long userKey(String app, String user) {
    return Ids.of("devices", app, user).getMostSignificantBits();
  }
}
