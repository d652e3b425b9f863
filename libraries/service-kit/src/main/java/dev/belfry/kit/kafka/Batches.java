package dev.belfry.kit.kafka;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.failures.Outage;
import dev.belfry.kit.lifecycle.BulkTurns;
import dev.belfry.kit.lifecycle.Stall;
import dev.belfry.pipeline.codec.Load;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The batches that a stage has read and not yet committed, oldest first, and their retries. */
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
  private final Semaphore progress = new Semaphore(0);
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

  boolean anyRunning() {
    return batches.stream().anyMatch(Batch::running);
  }

  /** Whether to read on: not while a batch waits for another try, nor past the bounds. */
  boolean haveRoom() {
    Load running = Load.NONE;
    for (Batch batch : batches) {
      if (batch.running()) {
        running = running.plus(batch.load);
      } else if (batch.succeeded()) {
        batch.records = List.of();
      } else {
        return false;
      }
    }
    return running.items() < stage.mostInFlight()
        && running.bytes() < MOST_BYTES_IN_FLIGHT
        && batches.size() < MOST_UNCOMMITTED_BATCHES;
  }

  /** Deals with the batches that have failed, and starts those that wait, in their order. */
  void advance() {
    for (ListIterator<Batch> each = batches.listIterator(); each.hasNext(); ) {
      Batch batch = each.next();
      if (batch.work == null && System.nanoTime() - notBefore >= 0) {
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

  /** Removes the finished batches at the front, and notes the offsets that they allow. */
  void collectFinished(Map<TopicPartition, OffsetAndMetadata> offsets) {
    while (!batches.isEmpty() && batches.get(0).succeeded()) {
      batches
          .remove(0)
          .nextOffsets
          .forEach((at, next) -> offsets.put(at, new OffsetAndMetadata(next)));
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

  /** Forgets every batch, and returns where each partition must be read from again. */
  Map<TopicPartition, Long> abandon() {
    Map<TopicPartition, Long> unfinished = new HashMap<>();
    batches.forEach(batch -> batch.firstOffsets.forEach(unfinished::putIfAbsent));
    batches.clear();
    stall.progressed();
    inOutage = false;
    return unfinished;
  }

  /** Waits until some batch ends, or briefly. */
  void awaitProgress() {
    try {
      if (progress.tryAcquire(50, TimeUnit.MILLISECONDS)) {
        progress.drainPermits();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(name + " was interrupted", e);
    }
  }

  double oldestWaitingSeconds() {
    return Math.max(0, clock.millis() - oldestMillis) / 1000.0;
  }

  private void start(Batch batch) {
    turns.run(stage.takesTurns(), () -> run(batch));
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
    var unused = batch.work.whenComplete((nothing, error) -> progress.release());
    return decoded;
  }

  private void recover(Batch batch, Throwable failure, ListIterator<Batch> position) {
    batch.work = null;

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
