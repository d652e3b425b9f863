package dev.belfry.preference.decision;

import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Urgency;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Resume;
import dev.belfry.preference.choices.Preferences;
import dev.belfry.preference.holds.Hold;
import dev.belfry.preference.holds.Waits;
import dev.belfry.preference.quiethours.QuietHours;
import dev.belfry.preference.quiethours.Window;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/** The rules that depend on the user's clock: local send times, a pause, and quiet hours. */
final class Timing {
  private static final String QUIET_HOURS = "quiet-hours";

  private Timing() {}

  /**
   * What a pause or quiet hours do to a notification.
   *
   * @param instead present if it is not sent now
   */
  record Quiet(boolean silenced, @Nullable Decision instead) {
    static final Quiet NO = new Quiet(false, null);
    static final Quiet SILENCED = new Quiet(true, null);

    static Quiet unsent(Decision instead) {
      return new Quiet(false, instead);
    }
  }

  /** The wait for its {@code sendAtLocal}; null if there is none, or that time has come. */
  static @Nullable Hold untilLocalTime(Facts facts, Instant now) {
    Instant local = localTime(facts);
    if (local == null || !local.isAfter(now)) {
      return null;
    }
    Outcome scheduled = Outcome.of(facts.recipient(), Status.SCHEDULED, now).waitingUntil(local);
    return new Hold(again(facts, facts.recipient().message()), scheduled, null);
  }

  /** The message with its ttl running from when it became due for this user. */
  static Message due(Facts facts, Instant now) {
    Message message = facts.recipient().message();
    Instant local = localTime(facts);
    if (local != null) {
      // The local time is spent: a later pass must not start the ttl from it again.
      // As sendAt it still says which of two with one collapse key is the later.
      return message
          .with(
              message.content().toBuilder().sendAtLocal(null).sendAt(local).build(),
              message.variants())
          .dueFrom(local.isAfter(message.acceptedAt()) ? local : message.acceptedAt());
    }
    // A hold that ended early had its default ttl set to start at the planned end.
    return facts.recipient().resume() != null && message.dueAt().isAfter(now)
        ? message.dueFrom(now)
        : message;
  }

  static Quiet quiet(Facts facts, Message message, Duration spread, Instant now) {
    Preferences user = facts.preferences();
    Instant pausedUntil = user.pausedUntil();
    boolean paused = pausedUntil != null && pausedUntil.isAfter(now);
    if ((!paused && user.quietHours().isEmpty()) || passes(facts)) {
      return Quiet.NO;
    }
    // A Live Activity would go stale, and a mandatory notification must never be lost.
    boolean live = facts.content().kind() == Kind.LIVE_ACTIVITY;
    boolean mustArrive = live || facts.category().defaults().mandatory();
    if (paused && !mustArrive) {
      return Quiet.unsent(Rules.suppress(facts.recipient(), "paused", "pausedUntil", now));
    }
    QuietHours hours = new QuietHours(user.quietHours(), facts.zone());
    Window open = hours.openAt(now).orElse(null);
    if (open == null) {
      return paused ? Quiet.SILENCED : Quiet.NO;
    }
    String window = open.from().written() + "-" + open.to().written() + " " + hours.zone().getId();
    Instant end =
        open.action() == Window.Action.HOLD && !live ? hours.holdEnd(now).orElse(null) : null;
    if (end != null && !Waits.until(message, end).expiredAt(end)) {
      return Quiet.unsent(
          hold(facts, message, releaseAt(facts, message, hours, end, spread), window, now));
    }
    if (mustArrive || open.action() == Window.Action.SILENCE) {
      return Quiet.SILENCED;
    }
    Status status = end != null ? Status.EXPIRED : Status.SUPPRESSED;
    return Quiet.unsent(
        Decision.stop(Outcome.of(facts.recipient(), status, now).because(QUIET_HOURS, window)));
  }

  private static boolean passes(Facts facts) {
    Notification content = facts.content();
    return (!facts.showsAlert() && content.kind() != Kind.LIVE_ACTIVITY)
        || content.urgency() == Urgency.CRITICAL
        || (content.urgency() == Urgency.TIME_SENSITIVE
            && facts.preferences().allowTimeSensitive());
  }

  /** Each user has one place in the spread, so that their own notifications keep their order. */
  private static Instant releaseAt(
      Facts facts, Message message, QuietHours hours, Instant end, Duration spread) {
    long place = Ids.of(facts.recipient().key()).getMostSignificantBits();
    Instant release = end.plusMillis(Math.floorMod(place, spread.toMillis() + 1));
    boolean tooLate =
        Waits.until(message, release).expiredAt(release)
            || hours
                .openAt(release)
                .filter(window -> window.action() != Window.Action.SILENCE)
                .isPresent();
    return tooLate ? end : release;
  }

  private static Decision hold(
      Facts facts, Message message, Instant release, String window, Instant now) {
    Outcome held =
        Outcome.of(facts.recipient(), Status.HELD, now)
            .because(QUIET_HOURS, window)
            .waitingUntil(release);
    return Decision.hold(new Hold(again(facts, Waits.until(message, release)), held, facts.slot()));
  }

  /** A retry, an escalation or a digest is still that after it has waited. */
  private static Request again(Facts facts, Message message) {
    Recipient recipient = facts.recipient();
    Resume resume = recipient.resume();
    return new Request(
        message,
        recipient.again(),
        resume != null ? resume : new Resume.Release(facts.onlyDevices()));
  }

  /** A skipped time comes as much later as the clocks jump; a repeated one comes the first time. */
  private static @Nullable Instant localTime(Facts facts) {
    LocalDateTime local = facts.content().sendAtLocal();
    return local == null ? null : local.atZone(facts.zone()).toInstant();
  }
}
