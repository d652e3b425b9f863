package dev.belfry.kit.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One page of a list. It ends at the limit that was asked for, or at a size in bytes.
 *
 * @param next the {@code cursor} that asks for the next page; null on the last
 * @param positions says where the item at an index is in the list's order
 */
public record Page<T>(
    List<T> items,
    @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String next,
    @JsonIgnore @Nullable IntFunction<Object> positions) {
  /** A page ends with the item that passes this size in JSON. */
  public static final int MOST_BYTES = 2 << 20;

  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_LIMIT = 1000;

  /** A page that cannot be ended earlier. */
  public Page(List<T> items, @Nullable String next) {
    this(items, next, null);
  }

  /** Reads the query parameter {@code limit}. */
  public static int limit(@Nullable String written) {
    if (written == null || written.isEmpty()) {
      return DEFAULT_LIMIT;
    }
    int limit = written.matches("[0-9]{1,4}") ? Integer.parseInt(written) : 0;
    if (limit < 1 || limit > MAX_LIMIT) {
      throw new InvalidInput("limit", "must be a whole number from 1 to " + MAX_LIMIT);
    }
    return limit;
  }

  /**
   * Makes a page from a query for {@code limit + 1} rows.
   *
   * @param position a small record that says where a row is in the list's order
   */
  public static <T> Page<T> of(List<T> rows, int limit, Function<T, Object> position) {
    return of(rows, limit, position, false);
  }

  /** The same for a query that may have stopped early, in which case {@code more} is true. */
  public static <T> Page<T> of(
      List<T> rows, int limit, Function<T, Object> position, boolean more) {
    List<T> items = rows.subList(0, Math.min(limit, rows.size()));
    IntFunction<Object> positions = index -> position.apply(items.get(index));
    boolean goesOn = rows.size() > limit || (more && !items.isEmpty());
    return new Page<>(items, goesOn ? cursor(positions.apply(items.size() - 1)) : null, positions);
  }

  /** Reads the query parameter {@code cursor} back into the record that {@link #of} was given. */
  public static <P> Optional<P> position(@Nullable String cursor, Class<P> type) {
    if (cursor == null || cursor.isEmpty()) {
      return Optional.empty();
    }
    try {
      byte[] bytes = Base64.getUrlDecoder().decode(cursor);
      P position = Json.read(bytes, type);
      boolean whole =
          Json.isWritten(bytes, position)
              && (!type.isRecord() || Json.parse(bytes).size() == type.getRecordComponents().length)
              && !new String(bytes, UTF_8).contains("\\u0000");
      if (whole) {
        return Optional.of(position);
      }
    } catch (IllegalArgumentException | NullPointerException unreadable) {
      throw badCursor();
    }
    throw badCursor();
  }

  /** The items as the API shows them. Those beyond {@link #MOST_BYTES} are left for the next. */
  public <R> Page<R> map(Function<T, R> view) {
    List<R> shown = new ArrayList<>();
    long bytes = 0;
    for (T item : items) {
      if (bytes > MOST_BYTES && positions != null) {
        return new Page<>(shown, cursor(positions.apply(shown.size() - 1)), positions);
      }
      R one = view.apply(item);
      shown.add(one);
      bytes += Json.write(one).length;
    }
    return new Page<>(shown, next, positions);
  }

  private static String cursor(Object position) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(Json.write(position));
  }

  private static InvalidInput badCursor() {
    return new InvalidInput("cursor", "must be the value of next from an earlier page");
  }
}
