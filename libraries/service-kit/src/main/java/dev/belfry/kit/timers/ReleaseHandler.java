package dev.belfry.kit.timers;

import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.sql.Sql;
import dev.belfry.pipeline.Request;
import dev.belfry.pipeline.lanes.ExpressShare;
import dev.belfry.settings.Settings;
import jakarta.inject.Singleton;
import java.util.List;

/** Sends the requests that have waited back into the pipeline. */
@Singleton
public class ReleaseHandler implements TimerHandler {
  private final ExpressShare share;

  ReleaseHandler(Settings settings) {
    this.share = ExpressShare.of(settings);
  }

  /** Requests that came one by one can fall due together, and are then a flood. */
  @Override
  public void handle(Sql sql, List<Timer> due, Outbox outbox) {
    due.forEach(timer -> outbox.send(share.admit(timer.read(Request.class), timer.dueAt())));
  }
}
