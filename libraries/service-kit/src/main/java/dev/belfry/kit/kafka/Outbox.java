package dev.belfry.kit.kafka;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Topics;
import dev.belfry.kit.channels.ClientProperties;
import dev.belfry.kit.failures.Outage;
import dev.belfry.kit.telemetry.OutcomeLog;
import dev.belfry.kit.telemetry.Trace;
import dev.belfry.pipeline.Carrier;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Routed;
import dev.belfry.pipeline.codec.Bundles;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * The effects of one piece of work. The work counts as done only when Kafka has every record sent
 * here and everything passed to {@link #waitFor} has ended well.
 *
 * <p>Thread-safe. Sending blocks while the producer's buffer is full, so never send on an event
 * loop. Reasons are metric labels: keep them to a fixed set of words.
 */
public final class Outbox {
  /** Leaves room in a record for its key and its headers. */
  private static final int LARGEST_VALUE = ClientProperties.MAX_RECORD_BYTES - (64 << 10);

  private final Publisher publisher;
  private final OutcomeMeters meters;
  private final OutcomeLog log;
  private final Trace trace;
  private final CompletableFuture<Void> done = new CompletableFuture<>();

  /** Starts at one for the work itself, which {@link #seal} takes away. */
  private final AtomicInteger pending = new AtomicInteger(1);

  private volatile @Nullable Throwable failure;

  Outbox(Publisher publisher, OutcomeMeters meters, OutcomeLog log, Trace trace) {
    this.publisher = publisher;
    this.meters = meters;
    this.log = log;
    this.trace = trace;
  }

  public Trace trace() {
    return trace;
  }

  public void send(Routed record) {
    Routed traced = trace.adopt(record);
    send(traced, Json.write(traced), trace.headerFor(traced));
  }

  /** Sends requests, recipients or deliveries, in {@link Bundles} where that pays. */
  public void sendAll(List<? extends Carrier> carriers) {
    Map<String, Integer> partitions = new HashMap<>();
    Bundler bundler =
        new Bundler(
            carriers.size(),
            topic -> partitions.computeIfAbsent(topic, publisher::partitions),
            this::send);
    for (Carrier carrier : carriers) {
      Carrier traced = (Carrier) trace.adopt(carrier);
      bundler.add(traced, trace.headerFor(traced));
    }
    bundler.finish();
  }

  public void send(Outcome outcome) {
    send(Topics.OUTCOMES, InnerTopics.key(outcome), Json.write(outcome));
    meters.count(outcome);
    log.write(outcome);
    trace.note(outcome);
  }

  public void send(DeadLetter letter) {
    send(Topics.DEAD_LETTERS, letter.id().toString(), Json.write(letter.fitted()));
    meters.count(letter);
  }

  /** Tells the route that waits for it, besides the history. */
  public void sendFollowed(Outcome outcome) {
    send(outcome);
    send(InnerTopics.ROUTE_PROGRESS, InnerTopics.key(outcome), Json.write(outcome));
  }

  public void send(String topic, @Nullable String key, byte @Nullable [] value, Header... headers) {
    Throwable earlier = failure;
    if (earlier != null) {
      // With Kafka away each further send could block for seconds, and the work is lost anyway.
      throw new CompletionException(earlier);
    }
    ProducerRecord<String, byte[]> record =
        new ProducerRecord<>(topic, null, key, value, Arrays.asList(headers));
    pending.incrementAndGet();
    try {
      var unused = publisher.producerFor(topic).send(record, (written, error) -> settle(error));
    } catch (RuntimeException e) {
      settle(e);
      throw e;
    }
  }

  /** Keeps the work open until {@code effect} ends. It may send more records before it does. */
  public void waitFor(CompletionStage<?> effect) {
    pending.incrementAndGet();
    var unused = effect.whenComplete((result, error) -> settle(error));
  }

  /** Ends the work and waits for its effects. Stages and timers do this for their handlers. */
  public void await(Duration patience) {
    try {
      seal(null).get(patience.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw new CompletionException(e.getCause());
    } catch (TimeoutException e) {
      throw new Outage("Kafka did not answer in time", null);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Outage("Interrupted while waiting for Kafka", e);
    }
  }

  /** Completes when every effect has ended, and fails if the work or any of them did. */
  CompletableFuture<Void> seal(@Nullable Throwable workFailure) {
    settle(workFailure);
    return done;
  }

  private void send(Routed record, byte[] value, @Nullable Header parent) {
    if (value.length > LARGEST_VALUE) {
      Quarantine.oversized(record, value, publisher.now(), this);
    } else if (parent == null) {
      send(record.topic(), record.key(), value);
    } else {
      send(record.topic(), record.key(), value, parent);
    }
  }

  private void settle(@Nullable Throwable error) {
    if (error != null && failure == null) {
      failure = error;
    }
    if (pending.decrementAndGet() == 0) {
      Throwable first = failure;
      trace.end(first);
      if (first == null) {
        done.complete(null);
      } else {
        done.completeExceptionally(first);
      }
    }
  }
}
