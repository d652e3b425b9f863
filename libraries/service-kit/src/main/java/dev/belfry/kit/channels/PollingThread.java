package dev.belfry.kit.channels;

import io.smallrye.reactive.messaging.kafka.KafkaConsumer;
import io.smallrye.reactive.messaging.kafka.impl.ReactiveKafkaConsumer;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.errors.WakeupException;

/** The connector's thread for one channel, which alone may use that channel's consumer. */
public final class PollingThread {
  /** Something to do between two polls. */
  public interface Task {
    void run(Consumer<?, ?> consumer);
  }

  private final KafkaConsumer<?, ?> connector;

  PollingThread(KafkaConsumer<?, ?> connector) {
    this.connector = connector;
  }

  /** Runs a task when the present poll has ended. The first task makes the consumer. */
  public CompletableFuture<Void> afterPoll(Task task) {
    return connector
        .runOnPollingThread(
            consumer -> {
              run(task);
            })
        .subscribeAsCompletionStage();
  }

  /** Cuts the present poll short to run a task. */
  public CompletableFuture<Void> soon(Task task) {
    CompletableFuture<Void> done = afterPoll(task);
    Consumer<?, ?> consumer = connector.unwrap();
    if (consumer != null) {
      consumer.wakeup();
    }
    return done;
  }

  /** For a caller that is on this thread already. A task must be safe to run twice. */
  public void run(Task task) {
    while (true) {
      try {
        task.run(connector.unwrap());
        return;
      } catch (WakeupException meantForAPoll) {
        // Another task waits its turn, and the poll that it would have ended has not begun.
      }
    }
  }

  /** The connector would close its channels one by one, each waiting for a broker that is away. */
  void close() {
    ((ReactiveKafkaConsumer<?, ?>) connector).close();
  }
}
