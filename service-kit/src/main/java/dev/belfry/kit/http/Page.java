package dev.belfry.kit.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.belfry.contract.InvalidInput;
import dev.belfry.contract.Json;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One page of a list.
 *
 * @param next the {@code cursor} that asks for the next page; null on the last
 */
public record Page<T>(
    List<T> items, @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String next) {
  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_LIMIT = 1000;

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
    if (rows.size() <= limit) {
      return new Page<>(rows, null);
    }
    byte[] last = Json.write(position.apply(rows.get(limit - 1)));
    return new Page<>(
        rows.subList(0, limit), Base64.getUrlEncoder().withoutPadding().encodeToString(last));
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
          Arrays.equals(bytes, Json.write(position))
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

  public <R> Page<R> map(Function<T, R> view) {
    return new Page<>(items.stream().map(view).toList(), next);
  }

  private static InvalidInput badCursor() {
    return new InvalidInput("cursor", "must be the value of next from an earlier page");
  }
}
