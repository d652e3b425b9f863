package dev.belfry.preference.decision;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Channel;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Provider;
import dev.belfry.contract.Route;
import dev.belfry.contract.Status;
import dev.belfry.pipeline.Attempt;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Device;
import dev.belfry.pipeline.Message;
import dev.belfry.pipeline.Presentation;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.Resume;
import dev.belfry.preference.choices.Category;
import dev.belfry.preference.digests.Gathered;
import dev.belfry.preference.holds.Hold;
import dev.belfry.preference.routing.Reach;
import dev.belfry.preference.routing.RouteStep;
import dev.belfry.preference.tallies.CountedNotification;
import dev.belfry.preference.tallies.Tally;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides for one recipient. The first rule that stops or delays a notification gives the reason:
 *
 * <ol>
 *   <li>the user's local time has not come;
 *   <li>it has expired;
 *   <li>the user has turned off everything, or its category;
 *   <li>its sender or thread is muted;
 *   <li>no channel of its route is open and has a device;
 *   <li>the user has paused notifications;
 *   <li>it is quiet hours;
 *   <li>a digest is being gathered;
 *   <li>a frequency cap is reached.
 * </ol>
 *
 * <p>The last four guard against interruption, so the inbox gets its copy in spite of them.
 *
 * @param releaseSpread over how long the holds that end together are released
 */
public record Rules(Duration releaseSpread) {
  /** How long past the ttl a failure still moves a route on, as Expo's late receipts may. */
  private static final Duration LATE_FAILURES = Duration.ofHours(1);

  /** A pure function of its arguments. */
  public Decision decide(Facts facts, Counts counts, Instant now) {
    Recipient recipient = facts.recipient();
    if (recipient.resume() instanceof Resume.BadgeSync sync) {
      return syncBadge(recipient, sync, requireNonNull(counts.tally()).badge(), now);
    }
    if (recipient.resume() instanceof Resume.Retry retry) {
      return retry(facts, retry, counts.tally(), now);
    }
    CountedNotification earlier = counts.entry();
    if (earlier != null && earlier.result() != CountedNotification.Result.SENT) {
      return replay(facts, earlier, now);
    }
    if (facts.seen()) {
      return suppress(recipient, "already-seen", null, now);
    }

    Hold scheduled = Timing.untilLocalTime(facts, now);
    if (scheduled != null) {
      return Decision.hold(scheduled);
    }
    Message message = Timing.due(facts, now);
    if (message.expiredAt(now)) {
      return Decision.stop(Outcome.of(recipient, Status.EXPIRED, now).because("ttl"));
    }
    Decision refused = refusal(facts, now);
    if (refused != null) {
      return refused;
    }
    Reach reach = Reach.of(facts.route(), recipient, facts.category());
    if (reach.devices().isEmpty()) {
      return reach.switchedOff().isEmpty()
          ? suppress(recipient, "no-device", null, now)
          : suppress(recipient, "opted-out", reach.switchedOff().get(0).preference(), now);
    }
    return interrupt(facts, counts, message, reach, now);
  }

  /** The rules on opting out and muting; null if they let it pass. */
  private static @Nullable Decision refusal(Facts facts, Instant now) {
    Recipient recipient = facts.recipient();
    Category category = facts.category();
    if (category.defaults().mandatory()) {
      return null;
    }
    if (!facts.preferences().enabled()) {
      return suppress(recipient, "opted-out", "enabled", now);
    }
    if (!category.enabled()) {
      return suppress(recipient, "opted-out", category.path("enabled"), now);
    }
    if (facts.senderMuted()) {
      return suppress(recipient, "muted", "sender", now);
    }
    if (facts.threadMuted() && !category.defaults().passThreadMutes()) {
      return suppress(recipient, "muted", "thread", now);
    }
    return null;
  }

  /** The rules on interrupting the user. */
  private Decision interrupt(
      Facts facts, Counts counts, Message message, Reach reach, Instant now) {
    Device inbox = reach.inbox();
    boolean disturbs = inbox == null || reach.devices().size() > 1;
    // What waits must not reach the inbox a second time.
    Message later = inbox != null && disturbs ? withoutInbox(message, facts.route()) : message;

    Timing.Quiet quiet =
        disturbs ? Timing.quiet(facts, later, releaseSpread, now) : Timing.Quiet.NO;
    if (quiet.instead() != null) {
      return quiet.instead().delivering(toInbox(facts, message, inbox));
    }
    Counting.Result counted = Counting.count(facts, counts, later, disturbs, now);
    if (counted.entry().result() != CountedNotification.Result.SENT) {
      Gathered gathered = counted.gathered();
      return new Decision(
          gathered != null ? new Decision.Gather(gathered) : new Decision.Stop(),
          toInbox(facts, message, inbox),
          List.of(unsent(facts.recipient(), counted.entry(), now)),
          counted.counts());
    }
    Presentation presentation = present(facts, quiet.silenced(), counted.entry().badge());
    RouteStep watch = watch(facts, message, reach, now);
    List<Delivery> deliveries = new ArrayList<>(reach.devices().size());
    for (Device device : reach.devices()) {
      deliveries.add(
          new Delivery(
              message,
              facts.recipient().user(),
              device,
              presentation,
              Attempt.FIRST,
              watch != null));
    }
    List<Outcome> passedOver = new ArrayList<>(0);
    for (Reach.SwitchedOff off : reach.switchedOff()) {
      Delivery unsent =
          new Delivery(
              message, facts.recipient().user(), off.device(), presentation, Attempt.FIRST, false);
      passedOver.add(
          Outcome.of(unsent, Status.SUPPRESSED, now).because("opted-out", off.preference()));
    }
    return new Decision(
        new Decision.Send(watch, facts.slot()), deliveries, passedOver, counted.counts());
  }

  /**
   * One delivery again: it is checked like a new one, and is not counted. It keeps its looks, but
   * for a counted badge, which may have changed since.
   */
  private Decision retry(Facts facts, Resume.Retry retry, @Nullable Tally tally, Instant now) {
    Recipient recipient = facts.recipient();
    Decision refused = refusal(facts, now);
    if (refused != null) {
      return refused;
    }
    Channel channel = retry.provider().channel();
    Reach reach =
        Reach.of(new Route(Route.Mode.ALL, List.of(channel), null), recipient, facts.category());
    if (reach.devices().isEmpty()) {
      String against = facts.category().switchAgainst(channel);
      return suppress(recipient, against == null ? "no-device" : "opted-out", against, now);
    }
    Message message = Timing.due(facts, now);
    Timing.Quiet quiet =
        channel == Channel.INBOX
            ? Timing.Quiet.NO
            : Timing.quiet(facts, message, releaseSpread, now);
    if (quiet.instead() != null) {
      return quiet.instead();
    }
    Presentation first = retry.presentation();
    Integer badge = tally == null ? first.badge() : Integer.valueOf(tally.badge());
    Presentation presentation =
        quiet.silenced()
            ? present(facts, true, badge)
            : new Presentation(first.sound(), first.androidChannel(), badge, first.quiet());
    return Decision.deliver(
        List.of(
            new Delivery(
                message,
                recipient.user(),
                reach.devices().get(0),
                presentation,
                retry.attempt(),
                retry.followed())));
  }

  /** Says again what was decided then, for a record that was counted and not sent. */
  private static Decision replay(Facts facts, CountedNotification earlier, Instant now) {
    Device inbox = Reach.of(facts.route(), facts.recipient(), facts.category()).inbox();
    return Decision.stop(unsent(facts.recipient(), earlier, now))
        .delivering(toInbox(facts, Timing.due(facts, now), inbox));
  }

  /** It carries the count as it is now, so that two changes that cross still end on the last. */
  private static Decision syncBadge(
      Recipient recipient, Resume.BadgeSync sync, int count, Instant now) {
    Presentation badge = new Presentation(null, null, count, false);
    List<Delivery> deliveries =
        recipient.devices().stream()
            // A browser must show a notification for every push that it gets.
            .filter(
                device ->
                    device.provider().channel() == Channel.PUSH
                        && device.provider() != Provider.WEB_PUSH)
            .filter(device -> !device.id().equals(sync.exceptDevice()))
            .map(
                device ->
                    new Delivery(
                        recipient.message(), recipient.user(), device, badge, Attempt.FIRST, false))
            .toList();
    return deliveries.isEmpty()
        ? suppress(recipient, "no-device", null, now)
        : Decision.deliver(deliveries);
  }

  private static @Nullable RouteStep watch(Facts facts, Message message, Reach reach, Instant now) {
    Integer step = reach.nextStep();
    if (step == null || facts.recipient().user() == null) {
      return null;
    }
    Route route = facts.route();
    Integer patience = route.escalateAfter();
    // The step is a place in this route, whatever becomes of the category's meanwhile.
    Request escalation =
        new Request(
            routed(message, route),
            facts.recipient().again(),
            new Resume.Escalation(step, facts.onlyDevices()));
    Instant dueAt =
        patience != null ? now.plusSeconds(patience) : message.expiresAt().plus(LATE_FAILURES);
    return new RouteStep(
        escalation,
        step,
        reach.devices().stream().map(Device::id).toList(),
        dueAt,
        patience != null);
  }

  private static Presentation present(Facts facts, boolean silenced, @Nullable Integer badge) {
    Category category = facts.category();
    return Presentation.of(
        category.defaults(), facts.content(), category.choice().sound(), silenced, badge);
  }

  private static List<Delivery> toInbox(Facts facts, Message message, @Nullable Device inbox) {
    return inbox == null
        ? List.of()
        : List.of(
            new Delivery(
                message,
                facts.recipient().user(),
                inbox,
                present(facts, true, null),
                Attempt.FIRST,
                false));
  }

  private static Message withoutInbox(Message message, Route route) {
    List<Channel> others =
        route.channels().stream().filter(channel -> channel != Channel.INBOX).toList();
    return routed(message, new Route(route.mode(), others, route.escalateAfter()));
  }

  private static Message routed(Message message, Route route) {
    return message.with(message.content().toBuilder().route(route).build(), message.variants());
  }

  private static Outcome unsent(Recipient recipient, CountedNotification entry, Instant now) {
    return Outcome.of(recipient, Status.SUPPRESSED, now)
        .because(entry.result().wire(), entry.detail());
  }

  static Decision suppress(
      Recipient recipient, String reason, @Nullable String detail, Instant now) {
    return Decision.stop(Outcome.of(recipient, Status.SUPPRESSED, now).because(reason, detail));
  }
}
