package dev.belfry.benchmarks.drill;

import com.fasterxml.jackson.databind.JsonNode;
import dev.belfry.simulator.journal.Received;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** What the simulator has handed to the first app's devices. */
final class Phones {
  private final Map<Key, List<Push>> pushes = new ConcurrentHashMap<>();
  private final AtomicLong total = new AtomicLong();

  /** One notification on one device. */
  record Key(String notificationId, String token) {}

  /**
   * One copy of it.
   *
   * @param id the {@code apns-id}; FCM has none, and its apps go by the notification's id
   */
  record Push(@Nullable String id, @Nullable Integer badge) {}

  void note(Received request) {
    if (!request.accepted() || Rogue.APP.equals(request.app())) {
      return;
    }
    JsonNode body = request.json();
    JsonNode badge =
        request.provider().equals("apns")
            ? body.at("/aps/badge")
            : body.findPath("notification_count");
    add(
        new Key(body.findPath("notificationId").asText(), request.token()),
        new Push(request.header("apns-id"), badge.isNumber() ? badge.asInt() : null));
  }

  void add(Key key, Push push) {
    pushes.computeIfAbsent(key, first -> new CopyOnWriteArrayList<>()).add(push);
    total.incrementAndGet();
  }

  long total() {
    return total.get();
  }

  int distinct() {
    return pushes.size();
  }

  Map<Key, List<Push>> snapshot() {
    return new HashMap<>(pushes);
  }
}
