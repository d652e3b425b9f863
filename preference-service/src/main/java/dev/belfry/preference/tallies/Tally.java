package dev.belfry.preference.tallies;

import dev.belfry.preference.choices.Cap;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One user's counts. Immutable. */
public record Tally(int badge, Recent recent) {
  public static final Tally ZERO = new Tally(0, Recent.NOTHING);

  private static final int MOST_OPEN_DIGESTS = 200;

  /**
   * The counts that lapse with time.
   *
   * @param sends by category
   * @param digests the open windows, by what they gather
   */
  public record Recent(Map<String, Sends> sends, Map<UUID, DigestWindow> digests) {
    static final Recent NOTHING = new Recent(Map.of(), Map.of());
  }

  /**
   * When a capped category's latest notifications went, oldest first, in epoch milliseconds.
   *
   * @param until when the last of them stops counting
   */
  public record Sends(List<Long> times, Instant until) {}

  /**
   * A digest that is being gathered.
   *
   * @param gathering whether any event has followed the first
   */
  public record DigestWindow(UUID id, Instant closesAt, boolean gathering) {}

  public Tally withBadge(int count) {
    return new Tally(count, recent);
  }

  /** Whether one more notification at {@code now} would exceed the cap. */
  public boolean reached(String category, Cap cap, Instant now) {
    List<Long> times = times(category);
    return times.size() >= cap.limit()
        && times.get(times.size() - cap.limit())
            > now.minusSeconds(cap.perSeconds()).toEpochMilli();
  }

  /** Counts a notification, and forgets those that none of the caps can still see. */
  public Tally withSend(String category, List<Cap> caps, Instant now) {
    int most = 0;
    int seconds = 0;
    for (Cap cap : caps) {
      most = Math.max(most, cap.limit());
      seconds = Math.max(seconds, cap.perSeconds());
    }
    List<Long> before = times(category);
    List<Long> times =
        new ArrayList<>(before.subList(Math.max(0, before.size() - most + 1), before.size()));
    times.add(now.toEpochMilli());
    long lapsed = now.minusSeconds(seconds).toEpochMilli();
    times.removeIf(time -> time <= lapsed);

    Map<String, Sends> sends = new HashMap<>(recent.sends());
    sends.values().removeIf(other -> !other.until().isAfter(now));
    sends.put(category, new Sends(times, now.plusSeconds(seconds)));
    return new Tally(badge, new Recent(sends, recent.digests()));
  }

  public @Nullable DigestWindow openDigest(UUID topic, Instant now) {
    DigestWindow window = recent.digests().get(topic);
    return window != null && window.closesAt().isAfter(now) ? window : null;
  }

  public Tally withDigest(UUID topic, DigestWindow window, Instant now) {
    Map<UUID, DigestWindow> digests = new HashMap<>(recent.digests());
    digests.values().removeIf(other -> !other.closesAt().isAfter(now));
    // With no room the window is not opened, and that topic's events go one by one.
    if (digests.size() < MOST_OPEN_DIGESTS || digests.containsKey(topic)) {
      digests.put(topic, window);
    }
    return new Tally(badge, new Recent(recent.sends(), digests));
  }

  public Tally withoutDigest(UUID id) {
    Map<UUID, DigestWindow> digests = new HashMap<>(recent.digests());
    digests.values().removeIf(window -> window.id().equals(id));
    return new Tally(badge, new Recent(recent.sends(), digests));
  }

  private List<Long> times(String category) {
    Sends sends = recent.sends().get(category);
    return sends == null ? List.of() : sends.times();
  }
}
