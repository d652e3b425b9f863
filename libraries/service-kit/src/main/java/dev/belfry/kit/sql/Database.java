package dev.belfry.kit.sql;

import jakarta.inject.Singleton;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The connection pool, for set-based SQL outside JTA: stages, timers and imports. Inside a {@code
 * Transactional} method, use {@link SessionSql}. Statements name their schema, since one pool may
 * serve several services.
 */
@Singleton
public class Database {
  private final DataSource pool;

  public Database(DataSource pool) {
    this.pool = pool;
  }

  /** Runs statements that each commit by themselves. */
  public <T extends @Nullable Object> T call(Function<Sql, T> work) {
    try (Connection connection = pool.getConnection()) {
      return work.apply(new Sql(connection));
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  public void run(Consumer<Sql> work) {
    call(asFunction(work));
  }

  /** Runs statements that commit together, or not at all if {@code work} throws. */
  public <T extends @Nullable Object> T callInTransaction(Function<Sql, T> work) {
    try (Connection connection = pool.getConnection()) {
      connection.setAutoCommit(false);
      try {
        T result = work.apply(new Sql(connection));
        connection.commit();
        return result;
      } catch (RuntimeException | Error e) {
        rollBack(connection, e);
        throw e;
      }
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  public void runInTransaction(Consumer<Sql> work) {
    callInTransaction(asFunction(work));
  }

  public void ping() {
    run(sql -> sql.query("SELECT 1", row -> row.getInt(1)));
  }

  private static Function<Sql, Boolean> asFunction(Consumer<Sql> work) {
    return sql -> {
      work.accept(sql);
      return true;
    };
  }

  private static void rollBack(Connection connection, Throwable cause) {
    try {
      connection.rollback();
    } catch (SQLException e) {
      cause.addSuppressed(e);
    }
  }
}
