package dev.belfry.gateway.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.belfry.contract.Topics;
import dev.belfry.kit.kafka.Publisher;
import dev.belfry.pipeline.lanes.ExpressShare;
import dev.belfry.settings.Settings;
import jakarta.inject.Singleton;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * Hands what came over HTTP to Kafka. Where several apps share the intake, what is costly or part
 * of a flood goes to the bulk topic.
 */
@Singleton
public class Submitter {
  private final Publisher publisher;
  private final ExpressShare share;
  private final boolean shared;
  private final Clock clock;

  Submitter(Publisher publisher, Settings settings, Clock clock) {
    this.publisher = publisher;
    this.share = ExpressShare.of(settings);
    this.shared = ExpressShare.perSecond(settings) > 0;
    this.clock = clock;
  }

  /** Returns once Kafka has them all. */
  public void submit(List<Submission> submissions, @Nullable String traceparent) {
    Instant now = clock.instant();
    byte[] takenAt = ByteBuffer.allocate(Long.BYTES).putLong(now.toEpochMilli()).array();
    List<Header> headers = new ArrayList<>(List.of(new RecordHeader(Submission.TAKEN_AT, takenAt)));
    if (traceparent != null && Arrival.isTraceparent(traceparent)) {
      headers.add(new RecordHeader(Submission.TRACEPARENT, traceparent.getBytes(UTF_8)));
    }
    publisher.publish(
        outbox ->
            submissions.forEach(
                each ->
                    outbox.send(
                        topic(each, now), each.key, each.value, headers.toArray(Header[]::new))));
  }

  private String topic(Submission each, Instant now) {
    boolean express =
        !shared
            || (each.cost.fitsExpress()
                && share.spend(each.app, each.urgent, each.cost.units(), now));
    return express ? Topics.NOTIFICATIONS : Topics.BULK_NOTIFICATIONS;
  }
}
