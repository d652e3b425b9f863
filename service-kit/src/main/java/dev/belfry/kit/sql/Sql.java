package dev.belfry.kit.sql;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.WireName;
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

/**
 * Statements on one connection. An argument is a JDBC value, an {@link Instant}, a {@link
 * WireName}, or a {@link Column} of a whole batch, for {@code unnest(?)} and {@code = ANY(?)}.
 */
public final class Sql {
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
      try (ResultSet rows = prepared.executeQuery()) {
        List<T> results = new ArrayList<>();
        while (rows.next()) {
          results.add(reader.read(rows));
        }
        return results;
      }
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
