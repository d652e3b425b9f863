package dev.belfry.preference.recipients;

import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Outcome;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Delivery;
import dev.belfry.pipeline.Recipient;
import dev.belfry.pipeline.Resume;
import dev.belfry.preference.decision.Counts;
import dev.belfry.preference.decision.Decision;
import dev.belfry.preference.decision.Facts;
import dev.belfry.preference.decision.Rules;
import dev.belfry.preference.digests.Digests;
import dev.belfry.preference.digests.Gathered;
import dev.belfry.preference.holds.Holds;
import dev.belfry.preference.routing.RouteStage;
import dev.belfry.preference.routing.RouteStep;
import dev.belfry.preference.tallies.CountedNotifications;
import dev.belfry.preference.tallies.Tallies;
import dev.belfry.preference.tallies.TallyOwner;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One batch's decisions, made and stored within one transaction, and what they leave to send. */
final class Decisions {
  private final Tallies tallies;
  private final CountedNotifications counted;
  private final Instant now;
  private final Holds holds = new Holds();
  private final List<Gathered> gathered = new ArrayList<>();
  private final List<RouteStep> watches = new ArrayList<>();
  private final List<Delivery> deliveries = new ArrayList<>();
  private final List<Outcome> outcomes = new ArrayList<>();

  /** The ends of deliveries that a route waits for. */
  private final List<Outcome> followed = new ArrayList<>();

  private Decisions(Tallies tallies, CountedNotifications counted, Instant now) {
    this.now = now;
    this.tallies = tallies;
    this.counted = counted;
  }

  static Decisions make(Sql sql, List<Facts> batch, Rules rules, Clock clock) {
    List<Recipient> owners = new ArrayList<>();
    Map<Integer, UUID> countedKeys = new HashMap<>();
    for (int place = 0; place < batch.size(); place++) {
      Facts facts = batch.get(place);
      boolean counted = facts.needsTally();
      if (counted) {
        owners.add(facts.recipient());
      }
      if (counted || facts.mayHaveCollapsed()) {
        countedKeys.put(place, CountedNotifications.key(facts.recipient()));
      }
    }
    Tallies tallies = Tallies.lock(sql, owners, clock.instant());
    // The clock is read after the wait for the locks, so one user's times never run backwards.
    Decisions decisions =
        new Decisions(
            tallies, CountedNotifications.read(sql, countedKeys.values()), clock.instant());
    for (int place = 0; place < batch.size(); place++) {
      decisions.decide(batch.get(place), countedKeys.get(place), rules);
    }
    return decisions;
  }

  /** For decisions that needed no tally: whether they have anything to store. */
  boolean anyWaits() {
    return !watches.isEmpty() || !holds.outcomes().isEmpty();
  }

  void sendTo(Outbox outbox) {
    outbox.sendAll(deliveries);
    outcomes.forEach(outbox::send);
    holds.outcomes().forEach(outbox::send);
    followed.forEach(outbox::sendFollowed);
  }

  private void decide(Facts facts, @Nullable UUID countedKey, Rules rules) {
    Recipient recipient = facts.recipient();
    Counts before =
        countedKey == null
            ? Counts.NONE
            : new Counts(
                facts.needsTally() ? tallies.of(TallyOwner.of(recipient)) : null,
                counted.find(countedKey));
    Decision decision = rules.decide(facts, before, now);
    Counts after = decision.counts();
    if (after != null) {
      tallies.put(TallyOwner.of(recipient), requireNonNull(after.tally()));
      counted.add(requireNonNull(countedKey), requireNonNull(after.entry()));
    }
    deliveries.addAll(decision.deliveries());
    boolean awaited = recipient.resume() instanceof Resume.Retry retry && retry.followed();
    (awaited ? followed : outcomes).addAll(decision.outcomes());
    note(recipient, decision.verdict());
  }

  private void note(Recipient recipient, Decision.Verdict verdict) {
    if (verdict instanceof Decision.Wait wait) {
      holds.add(wait.hold());
    } else if (verdict instanceof Decision.Gather gather) {
      gathered.add(gather.event());
    } else if (verdict instanceof Decision.Send send) {
      if (send.watch() != null) {
        watches.add(send.watch());
      }
      if (send.overtakes() != null) {
        holds.overtake(send.overtakes(), recipient);
      }
    }
  }

  void save(Sql sql, RouteStage routes, Publisher publisher) {
    routes.watch(sql, watches);
    Digests.gather(sql, gathered);
    List<Outcome> replaced = holds.save(sql, counted, now);
    tallies.save(sql);
    counted.save(sql, now);
    if (!replaced.isEmpty()) {
      // These go before the commit, after which nothing would remember that they are owed.
      publisher.publish(outbox -> replaced.forEach(outbox::send));
    }
  }
}
