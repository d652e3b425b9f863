package dev.belfry.kit.kafka;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.failures.Outage;
import dev.belfry.kit.lifecycle.BulkTurns;
import dev.belfry.kit.lifecycle.Stall;
import dev.belfry.pipeline.codec.Load;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.ListIterator;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The batches that a stage has read and not yet acknowledged, oldest first, and their retries. */
final class Batches<T> {

  private static final Logger LOG = Logger.getLogger(Batches.class);
  private static final int MOST_BYTES_IN_FLIGHT = 12 << 20;
  private static final int MOST_UNCOMMITTED_BATCHES = 10_000;

  private static final long AFTER_OUTAGE_NANOS = Duration.ofSeconds(1).toNanos();

  private final String name;
  private final Stage<T> stage;
  private final Publisher publisher;
  private final BulkTurns turns;
  private final Clock clock;
  private final List<Batch> batches = new ArrayList<>();
  private final Semaphore signals = new Semaphore(0);
  private long notBefore = System.nanoTime();
  private final Stall stall = new Stall(System::nanoTime);
  private boolean inOutage;
  private volatile long oldestMillis = Long.MAX_VALUE;

  Batches(String name, Stage<T> stage, Publisher publisher, BulkTurns turns, Clock clock) {
    this.turns = turns;
    this.name = name;
    this.stage = stage;
    this.publisher = publisher;
    this.clock = clock;
  }

  void add(Batch batch) {
    batches.add(batch);
    stall.working();
    oldestMillis = batches.get(0).oldestMillis;
    advance();
  }

  boolean isEmpty() {
    return batches.isEmpty();
  }

  boolean inOutage() {
    return inOutage;
  }

  @Nullable String stall() {
    return stall.describe();
  }

  void awaitRunning(Duration patience) {
    CompletableFuture.allOf(
            batches.stream()
                .map(batch -> batch.work)
                .filter(Objects::nonNull)
                .toArray(CompletableFuture<?>[]::new))
        .exceptionally(dealtWithLater -> null)
        .completeOnTimeout(null, patience.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  /** Whether to read on: not while a batch waits for another try, nor past the bounds. */
  boolean haveRoom() {
    Load running = Load.NONE;
    Batch previous = null;
    for (Batch batch : batches) {
      if (batch.running()) {
        running = running.plus(batch.load);
      } else if (!batch.succeeded()) {
        return false;
      } else if (!batch.records.isEmpty()) {
        batch.records = List.of();
        if (previous != null && previous.succeeded()) {
          // A message holds its record, and the later one's acknowledgement will do for both.
          previous.toAcknowledge.keySet().removeAll(batch.toAcknowledge.keySet());
        }
      }
      previous = batch;
    }
    return running.items() < stage.mostInFlight()
        && running.bytes() < MOST_BYTES_IN_FLIGHT
        && batches.size() < MOST_UNCOMMITTED_BATCHES;
  }

  /** Deals with the batches that have failed, and starts those that wait, in their order. */
  void advance() {
    for (ListIterator<Batch> each = batches.listIterator(); each.hasNext(); ) {
      Batch batch = each.next();
      if (batch.work == null && batch.notBefore.isDone() && System.nanoTime() - notBefore >= 0) {
        start(batch);
      }
      Throwable failure = batch.failure();
      if (failure != null) {
        recover(batch, failure, each);
      }
      if (batch.work == null) {
        return;
      }
    }
  }

  /** Acknowledges and removes the finished batches at the front. */
  void acknowledgeFinished() {
    while (!batches.isEmpty() && batches.get(0).succeeded()) {
      batches.remove(0).toAcknowledge.values().forEach(Message::ack);
      stall.progressed();
      if (inOutage) {
        LOG.infof("%s has resumed", name);
        inOutage = false;
      }
    }
    if (!batches.isEmpty()) {
      stall.working();
    }
    oldestMillis = batches.isEmpty() ? Long.MAX_VALUE : batches.get(0).oldestMillis;
  }

  void revoke(Collection<TopicPartition> partitions) {
    batches.forEach(batch -> batch.revoke(partitions));
  }

  void abandon() {
    batches.clear();
  }

  /** Says that there is something new to do. Any thread may. */
  void signal() {
    signals.release();
  }

  void awaitSignal(Duration patience) {
    try {
      if (signals.tryAcquire(patience.toNanos(), TimeUnit.NANOSECONDS)) {
        signals.drainPermits();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(name + " was interrupted", e);
    }
  }

  double oldestWaitingSeconds() {
    return Math.max(0, clock.millis() - oldestMillis) / 1000.0;
  }

  private void start(Batch batch) {
    if (batch.records.isEmpty()) {
      batch.work = CompletableFuture.completedFuture(null);
    } else {
      turns.run(stage.takesTurns(), () -> run(batch));
    }
  }

  private List<T> run(Batch batch) {
    List<T> decoded = new ArrayList<>(batch.load.items());
    Outbox outbox = publisher.outbox(name);
    Throwable failure = null;
    try {
      if (batch.crash != null && batch.crashes >= Batch.TRIES_ALONE) {
        boolean brief = batch.crashes > Batch.TRIES_ALONE;
        Quarantine.record(
            name, stage, batch.records.get(0), batch.crash, brief, clock.instant(), outbox);
      } else {
        for (ConsumerRecord<String, byte[]> record : batch.records) {
          for (T item : stage.format().read(record)) {
            outbox.trace().read(record, item);
            decoded.add(item);
          }
        }
        stage.handler().handle(decoded, outbox);
      }
    } catch (RuntimeException | StackOverflowError e) {
      failure = e;
    }
    batch.work = outbox.seal(failure);
    var unused = batch.work.whenComplete((nothing, error) -> signal());
    return decoded;
  }

  private void recover(Batch batch, Throwable failure, ListIterator<Batch> position) {
    batch.work = null;
    if (batch.records.isEmpty()) {
      return;
    }
    if (Outage.explains(failure) || batch.crashes > Batch.TRIES_ALONE) {
      stall.failed(failure);
      if (!inOutage) {
        LOG.warnf("%s waits for a store: %s", name, Causes.describe(failure));
      }
      inOutage = true;
      notBefore = System.nanoTime() + AFTER_OUTAGE_NANOS;
      return;
    }
    if (batch.crashes == Batch.TRIES_ALONE) {
      // Its dead letter has failed in turn, and is tried in brief.
      batch.crashes++;
      return;
    }
    List<Batch> halves = batch.halves(stage.format());
    if (!halves.isEmpty()) {
      position.set(halves.get(0));
      position.add(halves.get(1));
    } else {
      batch.crashes++;
      batch.crash = failure;
    }
  }
}
