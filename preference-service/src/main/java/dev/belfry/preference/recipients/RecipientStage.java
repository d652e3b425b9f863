package dev.belfry.preference.recipients;

import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Recipient;
import dev.belfry.preference.decision.Facts;
import dev.belfry.preference.decision.Rules;
import dev.belfry.preference.routing.RouteStage;
import dev.belfry.settings.Settings;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/**
 * Decides for each batch of recipients, in a number of statements that does not depend on its size.
 * A batch that holds and counts nothing costs one query and no write.
 */
@Singleton
class RecipientStage {
  private static final Withdrawals WITHDRAWALS = new Withdrawals(Service.PREFERENCE);

  private final Database database;
  private final Publisher publisher;
  private final RouteStage routes;
  private final FactFinder finder;
  private final Rules rules;
  private final Clock clock;
  private final Stages stages;

  RecipientStage(
      Database database,
      Publisher publisher,
      RouteStage routes,
      Settings settings,
      Clock clock,
      Stages stages) {
    this.routes = routes;
    this.database = database;
    this.publisher = publisher;
    this.finder = new FactFinder(settings);
    this.rules = new Rules(settings.preferences().releaseSpread());
    this.clock = clock;
    this.stages = stages;
  }

  @Incoming("preference-recipients")
  CompletionStage<Void> express(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("preference-recipients-bulk")
  CompletionStage<Void> bulk(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  void wire(@Observes Wiring wiring) {
    for (Lane lane : Lane.values()) {
      wiring.stage(Service.PREFERENCE, Stage.of("recipients", lane, Recipient.class, this::handle));
    }
    wiring.releases(Service.PREFERENCE);
  }

  private void handle(List<Recipient> batch, Outbox outbox) {
    List<Facts> facts =
        database.call(
            sql -> {
              Instant now = clock.instant();
              Withdrawn withdrawn = WITHDRAWALS.knownAmong(sql, batch);
              List<Recipient> standing = new ArrayList<>(batch.size());
              for (Recipient recipient : batch) {
                if (withdrawn.admit(recipient, now, outbox)) {
                  standing.add(recipient);
                }
              }
              return finder.find(sql, standing, now);
            });
    // Stored first and sent second: a crash between the two replays the batch to the same result.
    Decisions decisions = decideAndStore(facts, outbox);
    decisions.sendTo(outbox);
  }

  private Decisions decideAndStore(List<Facts> facts, Outbox outbox) {
    // Deciding needs the transaction only to lock tallies, and most batches store nothing.
    Decisions unlocked =
        facts.stream().anyMatch(Facts::needsTally)
            ? null
            : database.call(sql -> Decisions.make(sql, facts, rules, clock));
    if (unlocked != null && !unlocked.anyWaits()) {
      return unlocked;
    }
    return database.callInTransaction(
        sql -> {
          Withdrawn withdrawn =
              WITHDRAWALS.fenced(sql, facts.stream().map(Facts::recipient).toList());
          Instant now = clock.instant();
          List<Facts> standing =
              facts.stream()
                  .filter(each -> withdrawn.admit(each.recipient(), now, outbox))
                  .toList();
          Decisions made =
              unlocked != null && standing.size() == facts.size()
                  ? unlocked
                  : Decisions.make(sql, standing, rules, clock);
          made.save(sql, routes, publisher);
          return made;
        });
  }
}
