package dev.belfry.preference.holds;

import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Subject;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timer;
import dev.belfry.kit.timers.Timers;
import dev.belfry.pipeline.Lane;
import dev.belfry.preference.tallies.CountedNotification;
import dev.belfry.preference.tallies.CountedNotifications;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One batch's holds. Of those with one collapse key, only the latest waits on. */
public final class Holds {
  private static final Timers TIMERS = new Timers(Service.PREFERENCE);

  private final List<Timer> alone = new ArrayList<>();
  private final List<Outcome> waiting = new ArrayList<>();
  private final List<Claim> claims = new ArrayList<>();

  /** A notification's claim to a slot. One that was sent has no timer, and only clears the slot. */
  private record Claim(UUID slot, Subject subject, @Nullable Timer timer) {}

  /** Has a user's holds decided again at once, after a change that may end or move them. */
  public static void reconsider(Sql sql, String app, String user, Instant now) {
    sql.update(
        """
        UPDATE preference.timers SET due_at = ?
        WHERE app = ? AND user_id = ? AND kind IN (?, ?) AND due_at > ?
        """,
        now,
        app,
        user,
        Lane.EXPRESS.twin(Timer.RELEASE),
        Lane.BULK.twin(Timer.RELEASE),
        now);
  }

  public void add(Hold hold) {
    Timer timer = hold.timer();
    waiting.add(hold.outcome());
    if (hold.slot() == null) {
      alone.add(timer);
    } else {
      claims.add(new Claim(timer.id(), timer.subject(), timer));
    }
  }

  /** Notes that a notification was sent, so that an older one in its slot does not follow it. */
  public void overtake(UUID slot, Subject sent) {
    claims.add(new Claim(slot, sent, null));
  }

  /**
   * Stores them, with the tallies of all who claim a slot locked.
   *
   * @return the outcomes of those that were replaced, which a replay would not find again
   */
  public List<Outcome> save(Sql sql, CountedNotifications counted, Instant now) {
    Map<UUID, Timer> slots = new HashMap<>();
    TIMERS
        .take(sql, claims.stream().map(Claim::slot).toList())
        .forEach(timer -> slots.put(timer.id(), timer));
    Map<UUID, Outcome> replaced = new LinkedHashMap<>();
    for (Claim claim : claims) {
      if (!replaced.containsKey(CountedNotifications.key(claim.subject()))) {
        settle(
            claim,
            slots,
            (older, newer) ->
                replaced.put(CountedNotifications.key(older), collapsed(older, newer, now)));
      }
    }
    replaced.forEach(
        (key, outcome) ->
            counted.add(
                key,
                new CountedNotification(
                    CountedNotification.Result.COLLAPSED, null, outcome.detail())));
    waiting.removeIf(
        held ->
            !replaced.isEmpty()
                && held.user() != null
                && replaced.containsKey(CountedNotifications.key(held)));
    List<Timer> timers = new ArrayList<>(alone);
    timers.addAll(slots.values());
    TIMERS.set(sql, timers);
    return List.copyOf(replaced.values());
  }

  /** The outcomes of those that wait, once they are saved. */
  public List<Outcome> outcomes() {
    return waiting;
  }

  private static void settle(
      Claim claim, Map<UUID, Timer> slots, BiConsumer<Subject, Subject> replace) {
    Timer held = slots.get(claim.slot());
    Timer timer = claim.timer();
    if (held != null && !held.subject().notificationId().equals(claim.subject().notificationId())) {
      int age = claim.subject().began().compareTo(held.subject().began());
      if (timer == null && age <= 0) {
        return;
      }
      if (age < 0) {
        replace.accept(claim.subject(), held.subject());
        return;
      }
      replace.accept(held.subject(), claim.subject());
    }
    if (timer == null) {
      slots.remove(claim.slot());
    } else {
      slots.put(claim.slot(), timer);
    }
  }

  private static Outcome collapsed(Subject older, Subject newer, Instant now) {
    return Outcome.of(older, Status.SUPPRESSED, now)
        .because(CountedNotification.Result.COLLAPSED.wire(), newer.notificationId());
  }
}
