package dev.belfry.token.recipients;

import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.lanes.ExpressShare;
import dev.belfry.settings.Settings;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Reads requests. Lists and small topics are looked up at once; a broadcast only begins here. */
@Singleton
class RequestStage {
  /** How many devices an app's share of the express lane allows for each recipient. */
  private static final int DEVICES_EACH = 4;

  private final Database database;
  private final ExpressShare devices;
  private final Clock clock;
  private final Stages stages;

  RequestStage(Database database, Settings settings, Clock clock, Stages stages) {
    this.devices = new ExpressShare(DEVICES_EACH * ExpressShare.perSecond(settings));
    this.database = database;
    this.clock = clock;
    this.stages = stages;
  }

  @Incoming("token-requests")
  CompletionStage<Void> express(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  @Incoming("token-requests-bulk")
  CompletionStage<Void> bulk(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  void wire(@Observes Wiring wiring) {
    for (Lane lane : Lane.values()) {
      wiring.stage(
          Service.TOKEN,
          Stage.of(
              "requests", lane, Request.class, (batch, outbox) -> handle(lane, batch, outbox)));
    }
  }

  private void handle(Lane lane, List<Request> batch, Outbox outbox) {
    List<Request> broadcasts =
        database.call(
            sql -> {
              Instant now = clock.instant();
              Withdrawn withdrawn = new Withdrawals(Service.TOKEN).knownAmong(sql, batch);
              RequestBatch requests = new RequestBatch(sql, outbox, lane, devices, now);
              for (Request request : batch) {
                if (withdrawn.admit(request, now, outbox)) {
                  requests.add(request);
                }
              }
              return requests.finish();
            });
    if (!broadcasts.isEmpty()) {
      database.runInTransaction(sql -> Broadcasts.begin(sql, broadcasts, clock.instant()));
    }
  }
}
