package dev.belfry.kit.withdrawal;

import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.timers.Timers;
import dev.belfry.pipeline.Command;
import java.util.ArrayList;
import java.util.List;

/** Carries out cancellations and erasures on one service's data. */
public record Commands(
    Service service,
    Database database,
    Publisher publisher,
    Cancellations cancellations,
    List<Eraser> erasers) {
  static final String STAGE = "commands";

  public Stage<Command> stage() {
    return Stage.of(STAGE, Command.class, (batch, outbox) -> handle(batch)).bounded(100, 100);
  }

  private void handle(List<Command> batch) {
    // Committed first, so that work which starts during a long erasure already leaves the user out.
    Withdrawals withdrawals = new Withdrawals(service);
    database.runInTransaction(sql -> batch.forEach(command -> withdrawals.record(sql, command)));
    database.run(new Fence(service)::close);
    List<Command.Cancel> cancels = new ArrayList<>();
    for (Command command : batch) {
      if (command instanceof Command.Erase erase) {
        database.runInTransaction(sql -> erase(sql, erase));
      } else {
        cancels.add((Command.Cancel) command);
      }
    }
    if (!cancels.isEmpty()) {
      // The timers are deleted only once Kafka has their outcomes.
      database.runInTransaction(
          sql ->
              publisher.publish(
                  outbox ->
                      cancels.forEach(
                          cancel ->
                              cancellations.page(sql, cancel, Cancellations.FIRST_PAGE, outbox))));
    }
  }

  private void erase(Sql sql, Command.Erase erase) {
    new Timers(service).erase(sql, erase);
    erasers.forEach(eraser -> eraser.erase(sql, erase));
  }
}
