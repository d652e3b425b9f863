package dev.belfry.gateway.intake;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.belfry.contract.Audience;
import dev.belfry.contract.DeadLetter;
import dev.belfry.contract.Notification;
import dev.belfry.contract.Outcome;
import dev.belfry.contract.Status;
import dev.belfry.contract.Subject;
import dev.belfry.contract.Topics;
import dev.belfry.kit.kafka.Outbox;
import dev.belfry.pipeline.Ids;
import dev.belfry.settings.App;
import java.time.Instant;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** A record of the public topic, once it has been read. */
sealed interface Arrival {
  Pattern TRACE_CONTEXT = Pattern.compile("[0-9a-f]{2}-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2}");

  /** A request that is well-formed and fits its app. Its template has yet to be filled. */
  record Valid(
      ConsumerRecord<String, byte[]> record,
      App owner,
      String notificationId,
      Notification request,
      Instant began)
      implements Arrival, Subject {
    @Override
    public String app() {
      return owner.name();
    }

    @Override
    public @Nullable String user() {
      return to() instanceof Audience.Users listed && listed.users().size() == 1
          ? listed.users().get(0)
          : null;
    }

    Audience to() {
      return requireNonNull(request.to());
    }

    NotificationKey key() {
      return new NotificationKey(app(), notificationId);
    }

    long source() {
      return Arrival.source(record);
    }

    /** The same record again is no repeat: its first handling may have been cut short. */
    boolean repeats(@Nullable AcceptedRequest first) {
      return first != null && first.source() != source();
    }

    @Nullable String traceparent() {
      Header header = record.headers().lastHeader(Submission.TRACEPARENT);
      String text =
          header == null || header.value() == null ? null : new String(header.value(), UTF_8);
      return text != null && isTraceparent(text) ? text : null;
    }
  }

  /**
   * A record that cannot be sent as it is.
   *
   * @param subject absent if not even its app is known
   * @param at when it was accepted, so that erasing its user covers it even if it is read late
   */
  record Invalid(
      ConsumerRecord<String, byte[]> record,
      @Nullable Subject subject,
      Instant at,
      String reason,
      String detail)
      implements Arrival {

    /** Keeps the original bytes for the operator, and tells the history if it can. */
    void reject(Outbox outbox) {
      UUID id = Ids.of("intake", place(record), Long.toString(record.timestamp()));

      outbox.send(
          DeadLetter.of(
                  id, subject, reason, detail, at, record.topic(), record.key(), record.value())
              .from(record.partition(), record.offset()));
      if (subject != null) {
        outbox.send(Outcome.of(subject, Status.REJECTED, at).because(reason, detail));
      }
    }
  }

  /**
   * Stands for a record. The time is in it because a topic that is made anew starts its offsets
   * again.
   */
  static long source(ConsumerRecord<?, ?> record) {
    long place = ((long) record.partition() << 48) | record.offset();
    return (isBulk(record) ? ~place : place) ^ (record.timestamp() * 0x9E3779B97F4A7C15L);
  }

  /** Ids are derived from this, so its form must not change. */
  static String place(ConsumerRecord<?, ?> record) {
    return (isBulk(record) ? "bulk-" : "") + record.partition() + "@" + record.offset();
  }

  static boolean isBulk(ConsumerRecord<?, ?> record) {
    return record.topic().equals(Topics.BULK_NOTIFICATIONS);
  }

  static boolean isTraceparent(String text) {
    return TRACE_CONTEXT.matcher(text).matches();
  }
}
