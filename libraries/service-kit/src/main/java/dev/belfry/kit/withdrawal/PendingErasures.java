package dev.belfry.kit.withdrawal;

import dev.belfry.kit.http.Problem;
import dev.belfry.kit.kafka.StageProgress;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.pipeline.InnerTopics;
import jakarta.inject.Singleton;
import java.time.Duration;

/**
 * Keeps a write that builds on what is stored from overtaking an erasure that was accepted before
 * it, and so from carrying the erased data on.
 */
@Singleton
public class PendingErasures {
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private final StageProgress progress;

  PendingErasures(StageProgress progress) {
    this.progress = progress;
  }

  /**
   * Returns once the service has carried out all that the app has ordered so far, which is usually
   * after one question to Kafka. Call it outside any transaction.
   */
  public void awaitCarriedOut(Service service, String app) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    String stage = service.schema() + "." + Commands.STAGE;
    if (!progress.catchUp(
        stage, InnerTopics.COMMANDS, app, () -> System.nanoTime() - deadline > 0)) {
      throw Problem.tryLater(
          503, "An erasure is still being carried out; try again", Duration.ofSeconds(5));
    }
  }
}
