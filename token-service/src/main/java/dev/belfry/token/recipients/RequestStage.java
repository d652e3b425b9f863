package dev.belfry.token.recipients;

import dev.belfry.contract.Audience;
import dev.belfry.contract.pipeline.InnerTopics;
import dev.belfry.contract.pipeline.Lane;
import dev.belfry.contract.pipeline.Request;
import dev.belfry.kit.Service;
import dev.belfry.kit.Wiring;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Reads requests. Listed users and tokens are looked up at once; a broadcast only begins here. */
@Singleton
class RequestStage {
  private final Database database;
  private final Clock clock;

  RequestStage(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  void wire(@Observes Wiring wiring) {
    for (Lane lane : Lane.values()) {
      wiring.stage(
          Service.TOKEN,
          Stage.of("requests", lane, InnerTopics.requests(lane), Request.class, this::handle));
    }
  }

  private void handle(List<Request> batch, Outbox outbox) {
    List<Request> broadcasts = new ArrayList<>();
    database.run(
        sql -> {
          Instant now = clock.instant();
          Withdrawn withdrawn = new Withdrawals(Service.TOKEN).knownAmong(sql, batch);
          UserLookup users = new UserLookup(sql, outbox::sendAll);
          TokenLookup tokens = new TokenLookup(sql, outbox, now);
          for (Request request : batch) {
            if (!withdrawn.admit(request, now, outbox)) {
              continue;
            }
            if (request.to() instanceof Audience.Users listed) {
              List<String> only = request.resume() == null ? null : request.resume().onlyDevices();
              listed.users().forEach(user -> users.add(new Wanted(request, user, only)));
            } else if (request.to() instanceof Audience.Devices listed) {
              tokens.add(request, listed.devices());
            } else {
              broadcasts.add(request);
            }
          }
          tokens.finish().forEach(users::add);
          users.finish();
        });
    if (!broadcasts.isEmpty()) {
      database.runInTransaction(sql -> Broadcasts.begin(sql, broadcasts, clock.instant()));
    }
  }
}
