package dev.belfry.kit.sql;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.WireName;
import dev.belfry.kit.failures.Outage;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/**
 * Statements on one connection. An argument is a JDBC value, an {@link Instant}, a {@link
 * WireName}, or a {@link Column} of a whole batch, for {@code unnest(?)} and {@code = ANY(?)}.
 */
public final class Sql {
  /**
   * Has the rest of a transaction planned by index, and once. A plan that was cached while a table
   * was small would otherwise go on scanning it while an import adds a million rows.
   */
  public static final String BY_INDEX =
      """
      SELECT set_config('enable_seqscan', 'off', true), set_config('enable_bitmapscan', 'off', true),
             set_config('jit', 'off', true),
             set_config('plan_cache_mode', 'force_generic_plan', true)
      """;

  private final Connection connection;

  /** Reads the current row. */
  public interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  Sql(Connection connection) {
    this.connection = connection;
  }

  public <T> List<T> query(String statement, Row<T> reader, @Nullable Object... arguments) {
    try (PreparedStatement prepared = connection.prepareStatement(statement)) {
      bind(prepared, arguments);
      return readAll(prepared.executeQuery(), reader);
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  /**
   * A query that is planned {@link #BY_INDEX}, in one round trip. It needs no transaction; within
   * one, the later statements are planned so too.
   */
  public <T> List<T> lookUp(String statement, Row<T> reader, @Nullable Object... arguments) {
    try (PreparedStatement prepared = connection.prepareStatement(BY_INDEX + ";" + statement)) {
      bind(prepared, arguments);
      prepared.execute();
      prepared.getMoreResults();
      return readAll(prepared.getResultSet(), reader);
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  public <T> Optional<T> first(String statement, Row<T> reader, @Nullable Object... arguments) {
    return query(statement, reader, arguments).stream().findFirst();
  }

  /** Returns the number of rows changed. */
  public int update(String statement, @Nullable Object... arguments) {
    try (PreparedStatement prepared = connection.prepareStatement(statement)) {
      bind(prepared, arguments);
      return prepared.executeUpdate();
    } catch (SQLException e) {
      throw new SqlFailure(e);
    }
  }

  /** Inserts rows into {@code target}, which names a table and its columns. */
  public void copy(String target, CopyRows rows) {
    try {
      connection
          .unwrap(PGConnection.class)
          .getCopyAPI()
          .copyIn("COPY " + target + " FROM STDIN (FORMAT binary)", rows.end());
    } catch (SQLException e) {
      throw new SqlFailure(e);
    } catch (IOException e) {
      throw new Outage("PostgreSQL went away", e);
    }
  }

  public static Instant instant(ResultSet row, String column) throws SQLException {
    return requireNonNull(optionalInstant(row, column), column);
  }

  public static @Nullable Instant optionalInstant(ResultSet row, String column)
      throws SQLException {
    OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
    return time == null ? null : time.toInstant();
  }

  public static <E extends Enum<E>> @Nullable E optionalEnum(
      ResultSet row, String column, Class<E> type) throws SQLException {
    String wire = row.getString(column);
    return wire == null ? null : WireName.parse(type, column, wire);
  }

  private static <T> List<T> readAll(ResultSet rows, Row<T> reader) throws SQLException {
    try (rows) {
      List<T> results = new ArrayList<>();
      while (rows.next()) {
        results.add(reader.read(rows));
      }
      return results;
    }
  }

  private void bind(PreparedStatement prepared, @Nullable Object[] arguments) throws SQLException {
    for (int at = 0; at < arguments.length; at++) {
      Object argument = arguments[at];
      if (argument instanceof Column column) {
        prepared.setArray(at + 1, column.toArray(connection));
      } else if (argument instanceof Instant instant) {
        prepared.setObject(at + 1, instant.atOffset(ZoneOffset.UTC));
      } else if (argument instanceof WireName name) {
        prepared.setString(at + 1, name.wire());
      } else {
        prepared.setObject(at + 1, argument);
      }
    }
  }
}
