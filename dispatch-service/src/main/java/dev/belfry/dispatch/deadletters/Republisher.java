package dev.belfry.dispatch.deadletters;

import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.failures.Outage;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.kit.kafka.Publisher;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jboss.logging.Logger;

/** Publishes the letters of one replay, each by itself, so that one that fails stops no other. */
final class Republisher {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final Logger LOG = Logger.getLogger(Republisher.class);

  /**
   * What became of some letters, by position. The rest can be tried again.
   *
   * @param refused those that Kafka will never take, as for their size
   */
  record Sent(int tried, List<Long> taken, List<Long> refused) {}

  private final Publisher publisher;
  private final Clock clock;

  /** Why each topic that takes nothing at present does not. */
  private final Map<String, RuntimeException> away = new HashMap<>();

  Republisher(Publisher publisher, Clock clock) {
    this.publisher = publisher;
    this.clock = clock;
  }

  Set<String> away() {
    return away.keySet();
  }

  void throwIfAway() {
    if (!away.isEmpty()) {
      throw away.values().iterator().next();
    }
  }

  Sent send(List<StoredLetter> letters) {
    Sent sent = new Sent(letters.size(), new ArrayList<>(), new ArrayList<>());
    Map<StoredLetter, Outbox> underWay = new LinkedHashMap<>();
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    // With Kafka away, each send can block for seconds.
    for (int at = 0; at < letters.size() && System.nanoTime() - deadline < 0; at++) {
      StoredLetter stored = letters.get(at);
      Outbox outbox = publisher.outbox();
      try {
        ReplayRecord.of(stored.letter(), clock.instant())
            .forEach(record -> outbox.send(record.topic(), record.key(), record.value()));
        underWay.put(stored, outbox);
      } catch (RuntimeException e) {
        failed(stored, e, sent);
      }
    }
    long answered = System.nanoTime() + PATIENCE.toNanos();
    underWay.forEach(
        (stored, outbox) -> {
          try {
            outbox.await(Duration.ofNanos(answered - System.nanoTime()));
            sent.taken().add(stored.position());
          } catch (RuntimeException e) {
            failed(stored, e, sent);
          }
        });
    return sent;
  }

  private void failed(StoredLetter stored, RuntimeException failure, Sent sent) {
    if (Outage.explains(failure)) {
      away.putIfAbsent(stored.letter().topic(), failure);
    } else {
      LOG.warnf(
          "Dead letter %s cannot be replayed: %s", stored.letter().id(), Causes.describe(failure));
      sent.refused().add(stored.position());
    }
  }
}
