package dev.belfry.dispatch.deadletters;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Json;
import dev.belfry.contract.Kind;
import dev.belfry.contract.Notification;
import dev.belfry.contract.pipeline.InnerTopics;
import dev.belfry.contract.pipeline.Lane;
import dev.belfry.contract.pipeline.Request;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.sql.Database;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Publishes dead letters' originals again. A letter is deleted only once Kafka has its original.
 */
@Singleton
public class Replays {
  /** Well within the patience of proxies and clients. */
  private static final Duration LONGEST = Duration.ofSeconds(20);

  /**
   * What one call did.
   *
   * @param more whether it ran out of time with letters left
   */
  public record Result(int replayed, boolean more) {}

  private final Letters letters;
  private final Database database;
  private final Publisher publisher;
  private final Clock clock;

  Replays(Letters letters, Database database, Publisher publisher, Clock clock) {
    this.letters = letters;
    this.database = database;
    this.publisher = publisher;
    this.clock = clock;
  }

  Result replay(LetterFilter wanted) {
    // Those that fail again while this runs are new letters, and must not go round and round.
    long newest = letters.list(wanted, 1).stream().mapToLong(StoredLetter::position).sum();
    LetterFilter filter = wanted.and("position <= ?", newest);
    long deadline = System.nanoTime() + LONGEST.toNanos();
    int replayed = 0;
    int step;
    do {
      step = database.callInTransaction(sql -> publish(letters.take(sql, filter)));
      replayed += step;
    } while (step > 0 && System.nanoTime() - deadline < 0);
    return new Result(replayed, step > 0 && !letters.list(filter, 1).isEmpty());
  }

  private int publish(List<StoredLetter> taken) {
    Instant now = clock.instant();
    publisher.publish(
        outbox -> {
          for (StoredLetter stored : taken) {
            DeadLetter letter = stored.letter();
            outbox.send(letter.topic(), letter.key(), revived(letter, now));
          }
        });
    return taken.size();
  }

  /** The default ttl starts anew. One that the sender chose stands, and so does a call's. */
  static byte @Nullable [] revived(DeadLetter letter, Instant now) {
    byte[] original = letter.originalBytes();
    boolean delivery =
        letter.deviceId() != null
            && Stream.of(Lane.values()).map(InnerTopics::requests).anyMatch(letter.topic()::equals);
    if (original == null || !delivery) {
      return original;
    }
    Request request = Json.read(original, Request.class);
    Notification content = request.message().content();
    return content.ttl() != null || content.kind() == Kind.VOIP
        ? original
        : Json.write(new Request(request.message().dueFrom(now), request.to(), request.resume()));
  }
}
