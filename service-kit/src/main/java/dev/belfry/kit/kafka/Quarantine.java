package dev.belfry.kit.kafka;

import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Subject;
import dev.belfry.contract.Topics;
import dev.belfry.contract.pipeline.Ids;
import dev.belfry.contract.pipeline.InnerTopics;
import dev.belfry.kit.Causes;
import dev.belfry.kit.telemetry.Logs;
import java.time.Instant;
import java.util.UUID;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Sets apart a record that crashes its stage, so that the partition can move on. */
public final class Quarantine {
  /** The reason in the dead letter and in the outcome. */
  public static final String REASON = "internal-error";

  private static final Logger LOG = Logger.getLogger(Quarantine.class);

  private Quarantine() {}

  static void deadLetter(
      String name,
      Stage<?> stage,
      ConsumerRecord<String, byte[]> record,
      Throwable crash,
      Instant now,
      Outbox outbox) {
    String place = Batch.partition(record) + "@" + record.offset();
    Subject subject = subject(stage, record);
    Logs.about(subject, () -> LOG.errorf(crash, "%s sets apart the record at %s", name, place));
    if (record.topic().equals(Topics.DEAD_LETTERS)) {
      // It is a dead letter already, and another would come straight back to this stage.
      return;
    }
    String detail = name + ": " + Causes.describe(crash);
    // The pieces of a bundle share their place, and differ in their subjects.
    String whose = subject == null ? "" : subject.user() + "/" + subject.deviceId();
    UUID id = Ids.of(name, place, Long.toString(record.timestamp()), whose);
    outbox.send(
        DeadLetter.of(
            id, subject, REASON, detail, now, record.topic(), record.key(), record.value()));
    // An outcome that could not be filed is no failure of its notification.
    if (subject != null && !(subject instanceof Outcome)) {
      outbox.send(Outcome.of(subject, Status.FAILED, now).because(REASON, detail));
    }
  }

  private static @Nullable Subject subject(Stage<?> stage, ConsumerRecord<String, byte[]> record) {
    try {
      return stage.format().read(record).get(0) instanceof Subject subject
              && subject.app() != null
              && subject.notificationId() != null
              && InnerTopics.key(subject) != null
          ? subject
          : null;
    } catch (RuntimeException unreadable) {
      return null;
    }
  }
}
