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
            "commands", InnerTopics.COMMANDS, Command.class, (batch, outbox) -> handle(batch))
        .bounded(100, 100);
  }

  private void handle(List<Command> batch) {
    // Committed first, so that work which starts during a long erasure already leaves the user out.
    Withdrawals withdrawals = new Withdrawals(service);
    database.run(sql -> batch.forEach(command -> withdrawals.record(sql, command)));
    // A replica that does not know yet could store anew what is deleted here.
    Withdrawals.awaitEveryReplica();
    batch.forEach(this::carryOut);
  }

  private void carryOut(Command command) {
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
