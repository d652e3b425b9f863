package dev.belfry.kit.sql;

import dev.belfry.contract.WireName;
import java.sql.Array;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/** One field of every item in a batch, sent as one PostgreSQL array. */
public final class Column {
  private final String type;
  private final Object values;

  private Column(String type, Object values) {
    this.type = type;
    this.values = values;
  }

  public static <T> Column texts(Collection<T> items, Function<? super T, @Nullable String> field) {
    return of("text", items, field, String[]::new);
  }

  public static <T> Column wireNames(
      Collection<T> items, Function<? super T, @Nullable WireName> field) {
    return texts(
        items,
        item -> {
          WireName name = field.apply(item);
          return name == null ? null : name.wire();
        });
  }

  public static <T> Column uuids(Collection<T> items, Function<? super T, @Nullable UUID> field) {
    return asText("uuid", items, field);
  }

  public static <T> Column instants(
      Collection<T> items, Function<? super T, @Nullable Instant> field) {
    return asText("timestamptz", items, field);
  }

  public static <T> Column ints(Collection<T> items, Function<? super T, @Nullable Integer> field) {
    return of("int4", items, field, Integer[]::new);
  }

  public static <T> Column longs(Collection<T> items, Function<? super T, @Nullable Long> field) {
    return of("int8", items, field, Long[]::new);
  }

  public static <T> Column flags(
      Collection<T> items, Function<? super T, @Nullable Boolean> field) {
    return of("bool", items, field, Boolean[]::new);
  }

  public static <T> Column bytes(
      Collection<T> items, Function<? super T, byte @Nullable []> field) {
    return of("bytea", items, field, byte[][]::new);
  }

  Array toArray(Connection connection) throws SQLException {
    return connection.unwrap(PGConnection.class).createArrayOf(type, values);
  }

  private static <T> Column asText(
      String type, Collection<T> items, Function<? super T, ? extends @Nullable Object> field) {
    return of(type, items, item -> Objects.toString(field.apply(item), null), String[]::new);
  }

  private static <T> Column of(
      String type,
      Collection<T> items,
      Function<? super T, ? extends @Nullable Object> field,
      IntFunction<Object[]> array) {
    Object[] values = array.apply(items.size());
    int at = 0;
    for (T item : items) {
      values[at++] = field.apply(item);
    }
    return new Column(type, values);
  }
}
