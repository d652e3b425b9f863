package dev.belfry.gateway.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.contract.Json;
import dev.belfry.contract.Status;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** How many recipients or deliveries are in each state. Mutable. */
public final class StatusCounts {
  private static final Status[] STATUSES = Status.values();

  private final long[] counts = new long[STATUSES.length];

  static StatusCounts parse(String json) {
    JsonNode stored = Json.parse(json.getBytes(UTF_8));
    StatusCounts parsed = new StatusCounts();
    for (Status status : STATUSES) {
      parsed.add(status, stored.path(status.wire()).asLong());
    }
    return parsed;
  }

  /** The states that have any, by their public names. */
  @JsonValue
  public Map<String, Long> byName() {
    Map<String, Long> named = new LinkedHashMap<>();
    for (Status status : STATUSES) {
      if (of(status) > 0) {
        named.put(status.wire(), of(status));
      }
    }
    return named;
  }

  String json() {
    return new String(Json.write(byName()), UTF_8);
  }

  boolean isEmpty() {
    return Arrays.stream(counts).allMatch(count -> count == 0);
  }

  void add(Status status, long count) {
    counts[index(status)] += count;
  }

  void add(StatusCounts more, int times) {
    for (int at = 0; at < counts.length; at++) {
      counts[at] += times * more.counts[at];
    }
  }

  /**
   * Adds the state of the request as a whole to its recipients'. Its schedule or its rejection is
   * past once any recipient has an outcome.
   */
  void addWhole(StatusCounts whole) {
    boolean begun = !isEmpty();
    for (Status status : STATUSES) {
      if (!begun || !(status.waiting() || status == Status.REJECTED)) {
        add(status, whole.of(status));
      }
    }
  }

  private long of(Status status) {
    return counts[index(status)];
  }

  // The index never leaves this object: stored counts go by name.
  @SuppressWarnings("EnumOrdinal")
  private static int index(Status status) {
    return status.ordinal();
  }
}
