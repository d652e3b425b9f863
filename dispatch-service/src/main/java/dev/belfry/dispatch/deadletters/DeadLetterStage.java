package dev.belfry.dispatch.deadletters;

import static java.util.Objects.requireNonNullElse;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Subject;
import dev.belfry.kit.kafka.Stage;
import dev.belfry.kit.kafka.Stages;
import dev.belfry.kit.lifecycle.Service;
import dev.belfry.kit.lifecycle.Wiring;
import dev.belfry.kit.sql.Database;
import dev.belfry.kit.sql.Sql;
import dev.belfry.kit.withdrawal.Withdrawals;
import dev.belfry.kit.withdrawal.Withdrawn;
import dev.belfry.settings.Settings;
import io.smallrye.reactive.messaging.kafka.KafkaRecordBatch;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.AbstractCollection;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.microprofile.reactive.messaging.Incoming;

/** Stores letters without the users who have been erased, and notes whom they still mention. */
@Singleton
class DeadLetterStage {
  /** Of letters that are read together. Their users take some thirty times that in memory. */
  static final int MOST_BYTES = 512 << 10;

  private static final Duration CATCH_UP_INTERVAL = Duration.ofSeconds(2);

  private record Addressee(String app, String notificationId, String user, Instant began)
      implements Subject {}

  private final Database database;
  private final Settings settings;
  private final Redaction redaction;
  private final Stages stages;

  DeadLetterStage(Database database, Settings settings, Stages stages) {
    this.database = database;
    this.settings = settings;
    this.redaction = new Redaction(settings.apps().keySet());
    this.stages = stages;
  }

  @Incoming("dispatch-dead-letters")
  CompletionStage<Void> deadLetters(KafkaRecordBatch<String, byte[]> poll) {
    return stages.offer(poll);
  }

  void wire(@Observes Wiring wiring) {
    wiring.stage(
        Service.DISPATCH,
        Stage.of(
            "dead-letters",
            DeadLetter.class,
            (batch, outbox) ->
                Sized.parts(batch, DeadLetterStage::weight, MOST_BYTES).forEach(this::store)));
    wiring.chore(Service.DISPATCH, "dead-letters.catch-up", CATCH_UP_INTERVAL, this::catchUp);
    wiring.retention(
        Service.DISPATCH, "dead_letters", "at", settings.dispatch().deadLetterRetention());
    wiring.onErase(Service.DISPATCH, new LetterEraser(redaction));
  }

  /**
   * Treats some of the letters that an older version stored as if they arrived now. No erasure has
   * found them so far, so this carries out all that there have been.
   *
   * @return whether there were any
   */
  boolean catchUp() {
    List<StoredLetter> unread = database.call(sql -> LetterRows.unread(sql, MOST_BYTES));
    if (unread.isEmpty()) {
      return false;
    }
    fenced(
        unread.stream().map(StoredLetter::letter).toList(),
        (sql, left) -> LetterRows.rewrite(sql, LetterRows.stillUnread(sql, unread), left));
    return true;
  }

  private void store(List<DeadLetter> letters) {
    fenced(letters, LetterRows::insert);
  }

  /** An erasure either is seen here, or waits for the transaction and then finds its rows. */
  private void fenced(List<DeadLetter> letters, BiConsumer<Sql, List<Indexed>> write) {
    List<Indexed> read = letters.stream().map(letter -> Indexed.of(letter, redaction)).toList();
    database.runInTransaction(
        sql -> {
          Withdrawn withdrawn = new Withdrawals(Service.DISPATCH).fenced(sql, addressees(read));
          Predicate<Mention> erased = mention -> addressees(mention).anyMatch(withdrawn::erased);
          write.accept(
              sql,
              read.stream().flatMap(each -> each.without(erased, redaction).stream()).toList());
        });
  }

  /** Made as they are read, since a letter that names no app has each user once for every app. */
  private Collection<Subject> addressees(List<Indexed> letters) {
    List<Mention> mentions = letters.stream().flatMap(each -> each.mentions().stream()).toList();
    return new AbstractCollection<>() {
      @Override
      public Iterator<Subject> iterator() {
        return mentions.stream().flatMap(DeadLetterStage.this::addressees).iterator();
      }

      @Override
      public int size() {
        return mentions.stream().mapToInt(each -> apps(each).size()).sum();
      }
    };
  }

  private Stream<Subject> addressees(Mention mention) {
    return apps(mention).stream()
        .map(app -> new Addressee(app, "", mention.user(), mention.began()));
  }

  private Set<String> apps(Mention mention) {
    return mention.app() == null ? redaction.apps() : Set.of(mention.app());
  }

  private static long weight(DeadLetter letter) {
    return requireNonNullElse(letter.original(), "").length();
  }
}
