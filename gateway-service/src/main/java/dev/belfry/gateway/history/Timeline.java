package dev.belfry.gateway.history;

import dev.belfry.contract.Provider;
import dev.belfry.contract.Status;
import dev.belfry.kit.kafka.Quarantine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One recipient's outcomes for one notification, oldest first and without copies. The order in
 * which they arrived, and how often, makes no difference to what it says.
 */
final class Timeline {
  static final Timeline EMPTY = new Timeline(List.of());

  /** Of a long run of waits, the first and the latest ones are kept. */
  static final int MOST_WAITS_PER_STRAND = 30;

  static final int MOST_REPORTS = 400;

  private final List<Event> events;

  private Timeline(List<Event> events) {
    this.events = events;
  }

  static Timeline of(List<Event> arrived) {
    if (arrived.size() == 1) {
      return new Timeline(arrived);
    }
    List<Event> sorted = new ArrayList<>(new LinkedHashSet<>(arrived));
    // Within one millisecond, a wait comes before what ended it.
    sorted.sort(Comparator.comparing(Event::at).thenComparing(event -> !event.status().waiting()));
    List<Event> kept = new ArrayList<>(sorted.size());
    Map<String, Event> last = new HashMap<>();
    int reports = 0;
    for (Event event : sorted) {
      Event previous = last.put(event.strand(), event);
      boolean copy = previous != null && (event.isReport() || event.echoes(previous));
      if (!copy && (!event.isReport() || ++reports <= MOST_REPORTS)) {
        kept.add(event);
      }
    }
    return new Timeline(kept.size() > MOST_WAITS_PER_STRAND ? thinned(kept) : kept);
  }

  static Timeline parse(String text) {
    return of(text.lines().map(Event::parse).toList());
  }

  Timeline with(Timeline more) {
    List<Event> both = new ArrayList<>(events);
    both.addAll(more.events);
    return of(both);
  }

  List<Event> events() {
    return events;
  }

  String text() {
    StringBuilder text = new StringBuilder(80 * events.size());
    events.forEach(event -> event.appendTo(text));
    return text.toString();
  }

  /** The events that {@code earlier} did not know. */
  List<Event> newSince(Timeline earlier) {
    if (earlier.events.isEmpty()) {
      return events;
    }
    List<Event> added = new ArrayList<>(events);
    added.removeAll(new HashSet<>(earlier.events));
    // A copy that arrived late, with an earlier time, takes its original's place and is no news.
    for (Event known : earlier.events) {
      if (!events.contains(known)) {
        added.removeIf(event -> event.strand().equals(known.strand()) && event.echoes(known));
      }
    }
    return added;
  }

  /**
   * Each delivery under its latest state, and the devices' reports beside them.
   *
   * @param vouched whether reports count even with no delivery here, as a backend's own do
   */
  StatusCounts counts(boolean vouched) {
    Map<String, Event> latest = new HashMap<>();
    for (Event event : events) {
      if (!event.isReport()) {
        latest.merge(event.strand(), event, Timeline::later);
      }
    }
    StatusCounts counts = new StatusCounts();
    boolean delivered = false;
    for (Event state : latest.values()) {
      delivered |= state.deviceId() != null;
      if (!overtaken(state)) {
        counts.add(state.status(), 1);
      }
    }
    if (delivered || vouched) {
      counts.add(Status.RECEIVED, reports(Status.RECEIVED, latest.keySet(), vouched));
      counts.add(Status.OPENED, reports(Status.OPENED, latest.keySet(), vouched));
    }
    return counts;
  }

  /** Reports that name no device, or one that got nothing, count as one at most. */
  private int reports(Status status, Set<String> strands, boolean vouched) {
    int named = 0;
    boolean any = false;
    for (Event event : events) {
      if (event.status() == status) {
        any = true;
        if (event.deviceId() != null && (vouched || strands.contains(event.deviceId()))) {
          named++;
        }
      }
    }
    return any ? Math.max(1, named) : 0;
  }

  /** What a provider took cannot be cancelled or expire; only its later verdict changes that. */
  private static Event later(Event state, Event next) {
    boolean stands =
        next.status() == Status.REJECTED
            || (state.status() == Status.ACCEPTED
                && next.status() != Status.FAILED
                && next.status() != Status.RETRYING);
    return stands ? state : next;
  }

  /** A wait of the whole recipient ends in outcomes for devices, and the other way round. */
  private boolean overtaken(Event state) {
    if (state.status() != Status.REJECTED && !state.status().waiting() && !quarantined(state)) {
      return false;
    }
    for (Event other : events) {
      if (!other.isReport() && !other.strand().equals(state.strand()) && ends(other, state)) {
        return true;
      }
    }
    return false;
  }

  /** Its replay, too, ends in outcomes for devices. */
  private static boolean quarantined(Event state) {
    return state.deviceId() == null && Quarantine.REASON.equals(state.reason());
  }

  private static boolean ends(Event other, Event state) {
    if (state.status() == Status.REJECTED) {
      return true;
    }
    if (!other.at().isAfter(state.at())) {
      return false;
    }
    if (state.deviceId() != null) {
      return other.deviceId() == null && state.status() != Status.RETRYING;
    }
    // The inbox is filled at once while quiet hours hold the push.
    return state.status() != Status.HELD
        || other.provider() != Provider.INBOX
        || (state.until() != null && !other.at().isBefore(state.until()));
  }

  private static List<Event> thinned(List<Event> events) {
    Map<String, Integer> waits = new HashMap<>();
    for (Event event : events) {
      if (event.status().waiting()) {
        waits.merge(event.strand(), 1, Integer::sum);
      }
    }
    Map<String, Integer> seen = new HashMap<>();
    List<Event> kept = new ArrayList<>();
    for (Event event : events) {
      int nth = event.status().waiting() ? seen.merge(event.strand(), 1, Integer::sum) : 1;
      if (nth == 1 || waits.getOrDefault(event.strand(), 0) - nth < MOST_WAITS_PER_STRAND - 1) {
        kept.add(event);
      }
    }
    return kept;
  }
}
