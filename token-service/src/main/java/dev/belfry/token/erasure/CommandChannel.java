package dev.belfry.token.erasure;

import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.withdrawal.Commands;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Cancellations and erasures, which {@link Commands} carries out on this service's data. */
@Singleton
class CommandChannel {
  private final Stages stages;

  CommandChannel(Stages stages) {
    this.stages = stages;
  }

  @Incoming("token-commands")
  CompletionStage<Void> commands(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }
}
