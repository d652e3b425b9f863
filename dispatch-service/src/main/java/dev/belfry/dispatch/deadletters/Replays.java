package dev.belfry.dispatch.deadletters;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.kit.sql.Column;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;

/** Publishes dead letters again. A letter is deleted only once Kafka has its original. */
@Singleton
public class Replays {
  /** Well within the patience of proxies and clients. */
  private static final Duration LONGEST = Duration.ofSeconds(20);

  /**
   * What one call did.
   *
   * @param more whether it ran out of time with letters left
   * @param skipped the letters that match and stay, because they cannot be replayed or Kafka did
   *     not take them. A further call counts them again
   */
  public record Result(
      int replayed, boolean more, @JsonInclude(JsonInclude.Include.NON_DEFAULT) long skipped) {}

  private final ReplayQueries letters;
  private final DeadLetterStage filing;
  private final Database database;
  private final Publisher publisher;
  private final Clock clock;

  Replays(
      ReplayQueries letters,
      DeadLetterStage filing,
      Database database,
      Publisher publisher,
      Clock clock) {
    this.letters = letters;
    this.filing = filing;
    this.database = database;
    this.publisher = publisher;
    this.clock = clock;
  }

  Result replay(LetterFilter asked) {
    SqlCondition wanted = asked.sql();
    // Those that fail again while this runs are new letters, and must not go round and round.
    SqlCondition matching = wanted.and("position <= ?", letters.newest(wanted));
    long deadline = System.nanoTime() + LONGEST.toNanos();
    Republisher sender = new Republisher(publisher, clock);
    int replayed = 0;
    boolean more = true;
    while (more && System.nanoTime() - deadline < 0) {
      // An older version's letter may still hold an erased user until it has been read.
      boolean unread = letters.newest(matching.and("mentions IS NULL")) > 0;
      SqlCondition ready =
          matching
              .and("replayable AND mentions IS NOT NULL")
              .and("topic <> ALL(?)", Column.texts(sender.away(), topic -> topic));
      Republisher.Sent step = database.callInTransaction(sql -> step(sql, ready, sender));
      replayed += step.taken().size();
      more = step.tried() > 0;
      if (unread && !more) {
        filing.catchUp();
        more = true;
      }
    }
    if (replayed == 0) {
      sender.throwIfAway();
    }
    SqlCondition stuck =
        matching.and(
            "(NOT replayable OR topic = ANY(?))", Column.texts(sender.away(), each -> each));
    long skipped = letters.count(stuck);
    return new Result(replayed, more && letters.count(matching) > skipped, skipped);
  }

  private Republisher.Sent step(Sql sql, SqlCondition filter, Republisher sender) {
    Republisher.Sent sent = sender.send(letters.claim(sql, filter));
    LetterRows.delete(sql, sent.taken());
    letters.markUnreplayable(sql, sent.refused());
    return sent;
  }
}
