package dev.belfry.gateway.history;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.kit.sql.Sql;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Appends a batch of outcomes to their recipients' rows. Only the rows that were there before are
 * read back, which is all it takes to tell news from copies.
 */
final class Appends {
  private static final Duration LONGEST_WAIT = Duration.ofDays(367);

  /** What the batch did to one row. */
  record Change(
      RowKey key, @Nullable String user, Timeline before, Timeline after, Instant keptFrom) {}

  private final long grainSeconds;

  Appends(Duration retention) {
    this.grainSeconds = Math.max(1, retention.toSeconds() / 100);
  }

  List<Change> append(Sql sql, List<Outcome> outcomes) {
    List<Addition> additions = additions(outcomes);
    Map<RowKey, String> existing = RowWriter.append(sql, additions);
    List<Change> changes = new ArrayList<>(additions.size());
    List<Change> bloated = new ArrayList<>();
    for (Addition addition : additions) {
      String stored = existing.get(addition.key());
      Timeline before =
          stored == null
              ? Timeline.EMPTY
              : Timeline.parse(stored.substring(0, stored.length() - addition.text().length()));
      Timeline after = stored == null ? addition.timeline() : before.with(addition.timeline());
      Change change =
          new Change(addition.key(), addition.user(), before, after, addition.keptFrom());
      changes.add(change);
      if (after.events().size() < before.events().size() + addition.timeline().events().size()) {
        bloated.add(change);
      }
    }
    RowWriter.rewrite(sql, bloated);
    return changes;
  }

  private List<Addition> additions(List<Outcome> outcomes) {
    Map<RowKey, List<Outcome>> rows = new LinkedHashMap<>(outcomes.size() * 2);
    for (Outcome outcome : outcomes) {
      rows.computeIfAbsent(RowKey.of(outcome), key -> new ArrayList<>(2)).add(outcome);
    }
    List<Addition> additions = new ArrayList<>(rows.size());
    rows.forEach((key, ofRow) -> additions.add(addition(key, ofRow)));
    return additions;
  }

  /**
   * A notification that waits for weeks must not be forgotten meanwhile. A retry's {@code until} is
   * left out: it may be the end of the ttl, long after the retry has gone.
   */
  private static long retentionStart(Outcome outcome) {
    long at = outcome.at().getEpochSecond();
    Instant until = outcome.until();
    return until == null || outcome.status() == Status.RETRYING
        ? at
        : Math.max(at, Math.min(until.getEpochSecond(), at + LONGEST_WAIT.toSeconds()));
  }

  private Addition addition(RowKey key, List<Outcome> outcomes) {
    List<Event> events = new ArrayList<>(outcomes.size());
    long latest = 0;
    for (Outcome outcome : outcomes) {
      events.add(Event.of(outcome));
      latest = Math.max(latest, retentionStart(outcome));
    }
    Timeline timeline = Timeline.of(events);
    Instant keptFrom = Instant.ofEpochSecond((latest / grainSeconds + 1) * grainSeconds);
    return new Addition(key, outcomes.get(0).user(), timeline, timeline.text(), keptFrom);
  }
}
