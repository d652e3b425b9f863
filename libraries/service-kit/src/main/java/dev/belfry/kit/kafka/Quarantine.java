package dev.belfry.kit.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Subject;
import dev.belfry.contract.Topics;
import dev.belfry.kit.failures.Causes;
import dev.belfry.kit.telemetry.Logs;
import dev.belfry.kit.timers.Timer;
import dev.belfry.pipeline.Ids;
import dev.belfry.pipeline.InnerTopics;
import dev.belfry.pipeline.Lane;
import dev.belfry.pipeline.Routed;
import dev.belfry.pipeline.codec.Concerned;
import java.time.Instant;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.record.TimestampType;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Sets apart what cannot go on, with a dead letter and an outcome, so that the rest can. */
public final class Quarantine {
  /** The reason in the dead letter and in the outcome. */
  public static final String REASON = "internal-error";

  private static final Logger LOG = Logger.getLogger(Quarantine.class);
  private static final String TOO_LARGE = "payload-too-large";
  private static final int KEPT_IN_BRIEF = 1024;

  private Quarantine() {}

  /**
   * For a record that crashes its stage.
   *
   * @param brief whether the topic has refused its whole letter
   */
  static void record(
      String name,
      Stage<?> stage,
      ConsumerRecord<String, byte[]> record,
      Throwable crash,
      boolean brief,
      Instant now,
      Outbox outbox) {
    String place = Batch.partition(record) + "@" + record.offset();
    Concerned concerned = stage.format().concerned(record, now);
    Logs.about(concerned, () -> LOG.errorf(crash, "%s sets apart the record at %s", name, place));
    if (record.topic().equals(Topics.DEAD_LETTERS)) {
      // It is a dead letter already, and another would come straight back to this stage.
      return;
    }
    if (!brief) {
      stage.handler().beforeQuarantine(record);
    }
    // The pieces of a bundle share their place.
    String content =
        record.value() == null ? "" : UUID.nameUUIDFromBytes(record.value()).toString();
    // A request is dated as accepted, so that erasing its user covers it even if it is read late.
    Instant at =
        record.timestampType() == TimestampType.LOG_APPEND_TIME
            ? Instant.ofEpochMilli(record.timestamp())
            : now;
    DeadLetter letter =
        DeadLetter.of(
                Ids.of(name, place, Long.toString(record.timestamp()), content),
                concerned,
                REASON,
                name + ": " + Causes.describe(crash),
                at,
                record.topic(),
                record.key(),
                record.value())
            .from(record.partition(), record.offset());
    send(brief ? letter.cutTo(KEPT_IN_BRIEF) : letter, concerned, outbox);
  }

  /** For a timer that crashes its handler. One that holds a request can be replayed. */
  public static void timer(String name, Timer timer, Throwable crash, Instant now, Outbox outbox) {
    Subject subject = timer.subject();
    Logs.about(subject, () -> LOG.errorf(crash, "%s sets apart the timer %s", name, timer.id()));
    byte[] payload = timer.payload().getBytes(UTF_8);
    Concerned held = Concerned.of(payload, subject.began());
    boolean request = held != null && held.awaited();
    DeadLetter letter =
        DeadLetter.of(
            Ids.of(name, timer.id().toString(), timer.dueAt().toString()),
            subject,
            REASON,
            name + ": " + Causes.describe(crash),
            now,
            request ? InnerTopics.requests(Lane.BULK) : name,
            InnerTopics.key(subject),
            payload);
    outbox.send(request ? letter : letter.notReplayable());
    fail(subject, held != null && held.followed(), letter, outbox);
  }

  /** For a record that no topic would take, as a user with hundreds of huge tokens makes. */
  static void oversized(Routed record, byte[] value, Instant now, Outbox outbox) {
    Concerned concerned = Concerned.of(value, now);
    String detail = "The record for " + record.topic() + " would be " + value.length + " bytes";
    send(
        DeadLetter.of(
            UUID.nameUUIDFromBytes(value),
            concerned,
            TOO_LARGE,
            detail,
            now,
            record.topic(),
            record.key(),
            value),
        concerned,
        outbox);
  }

  private static void send(DeadLetter letter, @Nullable Concerned concerned, Outbox outbox) {
    outbox.send(letter);
    if (concerned != null && concerned.awaited()) {
      fail(concerned, concerned.followed(), letter, outbox);
    }
  }

  private static void fail(Subject subject, boolean followed, DeadLetter letter, Outbox outbox) {
    Outcome failed =
        Outcome.of(subject, Status.FAILED, letter.at()).because(letter.reason(), letter.detail());
    if (followed) {
      outbox.sendFollowed(failed);
    } else {
      outbox.send(failed);
    }
  }
}
