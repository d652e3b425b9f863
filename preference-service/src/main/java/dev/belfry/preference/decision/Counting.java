package dev.belfry.preference.decision;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.Urgency;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Resume;
import dev.belfry.preference.choices.Cap;
import dev.belfry.preference.choices.Category;
import dev.belfry.preference.digests.Gathered;
import dev.belfry.preference.tallies.CountedNotification;
import dev.belfry.preference.tallies.Tally;
import dev.belfry.preference.tallies.Tally.DigestWindow;
import dev.belfry.preference.tallies.TallyOwner;
import dev.belfry.settings.DigestSettings;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The rules that count: digests, frequency caps and the badge. */
final class Counting {
  private Counting() {}

  /**
   * What a notification comes to.
   *
   * @param counts as they are afterwards; absent if nothing was counted
   * @param gathered present if it joins a digest
   */
  record Result(CountedNotification entry, @Nullable Counts counts, @Nullable Gathered gathered) {
    static Result sent(@Nullable Integer badge) {
      return new Result(
          new CountedNotification(CountedNotification.Result.SENT, badge, null), null, null);
    }

    static Result counted(CountedNotification entry, Tally tally, @Nullable Gathered gathered) {
      return new Result(entry, new Counts(tally, entry), gathered);
    }
  }

  /**
   * Counts a notification that every other rule has let through.
   *
   * @param disturbs whether it goes anywhere but the inbox
   */
  static Result count(Facts facts, Counts counts, Message message, boolean disturbs, Instant now) {
    Tally tally = counts.tally();
    if (tally == null) {
      return Result.sent(facts.content().badge());
    }

    if (facts.recipient().resume() instanceof Resume.Escalation) {
      return Result.sent(shownBadge(facts, tally));
    }
    CountedNotification earlier = counts.entry();
    if (earlier != null) {
      return new Result(earlier, null, null);
    }
    if (disturbs && facts.showsAlert() && facts.content().urgency() != Urgency.CRITICAL) {
      return limit(facts, tally, message, now);
    }
    return send(facts, tally);
  }

  private static Result limit(Facts facts, Tally before, Message message, Instant now) {
    Category category = facts.category();
    DigestSettings digest = digestible(facts) ? category.defaults().digest() : null;
    DigestWindow open = digest == null ? null : before.openDigest(topic(facts, digest), now);
    if (digest != null && open != null) {
      Tally after =
          before.withDigest(
              topic(facts, digest), new DigestWindow(open.id(), open.closesAt(), true), now);
      return Result.counted(
          new CountedNotification(
              CountedNotification.Result.DIGESTED, null, Gathered.notificationId(open.id())),
          withBadge(facts, after),
          new Gathered(TallyOwner.of(facts.recipient()), open, message));
    }
    List<Cap> caps = category.caps();
    for (Cap cap : caps) {
      if (before.reached(category.name(), cap, now)) {
        String detail = cap.limit() + " per " + cap.perSeconds() + " s";
        return Result.counted(
            new CountedNotification(CountedNotification.Result.FREQUENCY_CAP, null, detail),
            before,
            null);
      }
    }
    Tally after = caps.isEmpty() ? before : before.withSend(category.name(), caps, now);
    if (digest != null) {
      UUID id = Ids.of(facts.recipient().key(), message.id(), now.toString());
      after =
          after.withDigest(
              topic(facts, digest), new DigestWindow(id, now.plus(digest.window()), false), now);
    }
    return send(facts, after);
  }

  private static Result send(Facts facts, Tally before) {
    Tally after = withBadge(facts, before);
    return Result.counted(
        new CountedNotification(CountedNotification.Result.SENT, shownBadge(facts, after), null),
        after,
        null);
  }

  /** A digest goes to all of a user's devices, and later, which suits neither of the exceptions. */
  private static boolean digestible(Facts facts) {
    return facts.firstPass()
        && facts.onlyDevices() == null
        && facts.content().urgency() != Urgency.TIME_SENSITIVE;
  }

  private static UUID topic(Facts facts, DigestSettings digest) {
    String thread = digest.perThread() ? facts.content().thread() : null;
    return Ids.of(facts.category().name(), requireNonNullElse(thread, ""));
  }

  /** A digest adds nothing, since each of its events has. A request's own badge sets the count. */
  private static Tally withBadge(Facts facts, Tally tally) {
    if (!facts.firstPass()) {
      return tally;
    }
    Integer given = facts.content().badge();
    if (given != null) {
      return tally.withBadge(given);
    }
    boolean adds = facts.category().defaults().countBadge() && tally.badge() < Integer.MAX_VALUE;
    return adds ? tally.withBadge(tally.badge() + 1) : tally;
  }

  private static @Nullable Integer shownBadge(Facts facts, Tally tally) {
    return facts.category().defaults().countBadge()
        ? Integer.valueOf(tally.badge())
        : facts.content().badge();
  }
}
