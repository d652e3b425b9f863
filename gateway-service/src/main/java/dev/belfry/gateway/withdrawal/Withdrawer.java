package dev.belfry.gateway.withdrawal;

import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.pipeline.Command;
import jakarta.inject.Singleton;

/** Tells every service of a cancellation or an erasure. */
@Singleton
class Withdrawer {
  private final Database database;
  private final Publisher publisher;

  Withdrawer(Database database, Publisher publisher) {
    this.database = database;
    this.publisher = publisher;
  }

  /** The gateway's own stages honour it from the moment this returns. */
  void order(Command command) {
    publisher.publish(outbox -> outbox.send(command));
    database.run(sql -> new Withdrawals(Service.GATEWAY).record(sql, command));
  }
}
