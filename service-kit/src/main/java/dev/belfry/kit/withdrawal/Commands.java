package dev.belfry.kit.withdrawal;

import dev.belfry.contract.pipeline.Command;
import dev.belfry.contract.pipeline.InnerTopics;
import dev.belfry.kit.Service;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.timers.Timers;
import java.util.List;

/** Carries out cancellations and erasures on one service's data. */
public record Commands(Service service, Database database, List<Eraser> erasers) {
  public Stage<Command> stage() {
    return Stage.of(
            "commands",
            InnerTopics.COMMANDS,
            Command.class,
            (batch, outbox) -> batch.forEach(this::carryOut))
        .bounded(100, 100);
  }

  private void carryOut(Command command) {
    // Committed first, so that work which starts during a long erasure already leaves the user out.
    database.run(sql -> new Withdrawals(service).record(sql, command));
    Timers timers = new Timers(service);
    database.runInTransaction(
        sql -> {
          if (command instanceof Command.Cancel cancel) {
            timers.hasten(sql, cancel.app(), cancel.notificationId());
          } else if (command instanceof Command.Erase erase) {
            timers.erase(sql, erase);
            erasers.forEach(eraser -> eraser.erase(sql, erase));
          }
        });
  }
}
